import config from "../../playwright.config.ts";
import { APPS } from "./apps.mjs";

export default {
  ...config,
  testDir: "tests",
  // Playwright empties this folder, so it is not the one that `npm test` uses.
  outputDir: "test-results",
  reporter: "list",
  // A test that suits only some apps says so with their tags, such as "@next".
  projects: Object.keys(APPS).map((name) => ({
    name,
    testMatch: "*.app.ts",
    grep: new RegExp(`@${name}\\b|^[^@]*$`),
    use: { appName: name },
  })),
};
