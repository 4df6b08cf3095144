import { defineConfig } from "playwright/test";

const port = process.env.PORT ?? 4702;

export default defineConfig({
  testDir: "tests",
  webServer: { command: `npx waxwing dev . --site site --port ${port}`, url: `http://127.0.0.1:${port}` },
  use: {
    baseURL: `http://127.0.0.1:${port}`,
    waxwingProject: ".",
    // Without this variable, Playwright uses its own browser.
    launchOptions: { executablePath: process.env.WAXWING_CHROMIUM },
  },
});
