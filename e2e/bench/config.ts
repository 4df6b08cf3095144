import config from "../../playwright.config.ts";

export default {
  ...config,
  testDir: ".",
  projects: undefined,
  globalSetup: undefined,
  testMatch: "*.bench.ts",
  use: { launchOptions: { ...config.use.launchOptions, args: [] } },
  workers: 1,
  timeout: 900_000,
  reporter: "list",
};
