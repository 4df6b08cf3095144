import { chromium, defineConfig } from "@playwright/test";
import { ENGINES } from "./e2e/engines/driver/programs.ts";
import { CHROMIUM_ARGS, findChromium } from "./src/qa/regress/chromium.ts";

/** The slowest specs, which start programs of their own or go through other vendors' tools. `npm run test:slow` runs them. */
const TOOLS =
  "**/e2e/{analytics,cli,consent-platforms,dashboard,dashboard-*,data,dev,editor-*,fairness,faults,hosting,package,regress,release,selector-sturdiness,start-up}.spec.ts";

export default defineConfig({
  testDir: "e2e",
  testMatch: "*.spec.ts",
  fullyParallel: true,
  forbidOnly: !!process.env.CI,
  workers: 2,
  timeout: 60_000,
  expect: { timeout: 10_000 },
  reporter: "dot",
  globalSetup: "./e2e/engines/announce.ts",
  projects: [
    { name: "main", testIgnore: ["**/e2e/engines/**", TOOLS] },
    { name: "tools", testMatch: TOOLS },
    ...ENGINES.map((engine) => ({ name: engine, testDir: "e2e/engines", use: { engine } })),
  ],
  use: {
    actionTimeout: 30_000,
    launchOptions: { executablePath: findChromium(chromium.executablePath()), args: CHROMIUM_ARGS },
  },
});
