import config from "../../playwright.config.ts";

export default {
  ...config,
  testDir: ".",
  testMatch: "*.bench.ts",
  workers: 1,
  timeout: 900_000,
  reporter: "list",
};
