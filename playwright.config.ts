import { chromium, defineConfig } from "@playwright/test";
import { ENGINES } from "./e2e/engines/driver/programs.ts";
import { CHROMIUM_ARGS, findChromium } from "./src/regress/chromium.ts";

export default defineConfig({
  testDir: "e2e",
  testMatch: "*.spec.ts",
  fullyParallel: true,
  forbidOnly: !!process.env.CI,
  // One more than there are cores to count on, since many tests spend their time waiting.
  workers: 3,
  timeout: 60_000,
  expect: { timeout: 10_000 },
  reporter: "dot",
  globalSetup: "./e2e/engines/announce.ts",
  projects: [
    { name: "main", testIgnore: "**/e2e/engines/**" },
    ...ENGINES.map((engine) => ({ name: engine, testDir: "e2e/engines", use: { engine } })),
  ],
  use: {
    actionTimeout: 30_000,
    launchOptions: { executablePath: findChromium(chromium.executablePath()), args: CHROMIUM_ARGS },
  },
});
