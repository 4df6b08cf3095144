import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    testTimeout: 60_000,
    projects: [
      { extends: true, test: { name: "node", include: ["src/**/*.test.ts"] } },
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
