import { defineConfig } from "vitest/config";

/** Whatever reads or writes the database runs on both kinds. */
const STORAGE_TESTS = [
  "src/server/{app,orders,collector/hold,runtime/routes,processes}.test.ts",
  "src/results/{store/{store,recount},stats/{report,by-segment},reporting/reports,import/import,exclusions/exclude,export/export}.test.ts",
];

export default defineConfig({
  test: {
    testTimeout: 60_000,
    maxWorkers: 2,
    // Loading the compiler again for each file would take longer than the tests do.
    isolate: false,
    projects: [
      {
        extends: true,
        test: { name: "node", include: ["src/**/*.test.ts", "test/*.test.ts", "test/docs/*.test.ts"] },
      },
      {
        extends: true,
        // One test here starts up to twenty programs.
        test: { name: "releases", include: ["test/releases/*.test.ts"], testTimeout: 180_000 },
      },
      {
        extends: true,
        test: {
          name: "postgres",
          include: STORAGE_TESTS,
          env: { ON_POSTGRES: "1" },
          globalSetup: "test/postgres-setup.ts",
          setupFiles: "test/skip-without-postgres.ts",
        },
      },
      {
        extends: true,
        test: {
          name: "snippet",
          include: ["snippet/**/*.test.ts"],
          environment: "happy-dom",
          setupFiles: ["test/constants.ts"],
        },
      },
    ],
  },
});
