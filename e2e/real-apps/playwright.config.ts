import config from "../../playwright.config.ts";
import { APPS } from "./apps.mjs";

// The root's other settings, such as its set-up of other browser engines, are for its own tests.
const { fullyParallel, forbidOnly, workers, timeout, expect, use } = config;

export default {
  fullyParallel,
  forbidOnly,
  workers,
  timeout,
  expect,
  use,
  testDir: "tests",
  testMatch: "*.app.ts",
  reporter: "list",
  // A test that suits only some apps says so with their tags, such as "@next".
  projects: [
    { name: "libraries", testDir: "libraries", testMatch: "*.library.ts" },
    ...Object.keys(APPS).map((name) => ({
      name,
      grep: new RegExp(`@${name}\\b|^[^@]*$`),
      use: { appName: name },
    })),
  ],
};
