import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { freePort } from "../../test/postgres.ts";
import { agent, EVEN, script, writeFiles, writeProject } from "../../test/projects.ts";
import { CLI, startServer } from "./cli.ts";
import { test as base, expect } from "./fixtures.ts";

const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

export const KEYS = {
  WAXWING_ADMIN_KEY: "admin-secret",
  WAXWING_READ_KEY: "read-secret",
  WAXWING_API_KEY: "api-secret",
};

export const test = base.extend({
  /** Starts `serve` on a project whose endpoint is that server. */
  serve: async ({ page }, use) => {
    const servers = [];
    const violations = [];
    page.on(
      "console",
      (message) => message.text().includes("Content Security Policy") && violations.push(message.text()),
    );
    await use(async (project = {}) => {
      const port = await freePort();
      const dir = writeProject({ ...project, endpoint: `http://127.0.0.1:${port}/events` });
      const server = await startServer([CLI, "serve", dir, "--port", `${port}`], KEYS);
      servers.push(server);
      return Object.assign(server, {
        dir,
        tag: `<script src="${server.url}/waxwing.js"></script>`,
        read: (file) => readFileSync(join(dir, file), "utf8"),
      });
    });
    for (const server of servers) await server.stop("SIGKILL");
    expect(violations).toEqual([]);
  },
});

/** Serves the test "a-test" with two days of imported counts, in the data set "first-party". */
export async function serveWithCounts(serve) {
  const server = await serve({
    goals: [
      { code: "g-buy", agents: ["a-test"] },
      { code: "g-join", agents: ["a-test"] },
    ],
    agents: [agent(script("void 1", { selector: "h1" }), {}, { name: "Test", choices: EVEN, goal: "g-buy" })],
  });
  const rows = [
    "Date,Agent,Variation,Sels,g-buy,g-join",
    "2026-04-03,a-test,A,1000,10,40",
    "2026-04-03,a-test,B,1100,20,50",
    "2026-04-04,a-test,A,2000,30,60",
    "2026-04-04,a-test,B,2200,40,70",
  ];
  writeFiles(server.dir, { "counts.csv": rows.join("\n") });
  execFileSync(process.execPath, [CLI, "import", server.dir, join(server.dir, "counts.csv")]);
  return server;
}

export const press = (scope, name) => scope.getByRole("button", { name, exact: true }).click();

export async function signIn(page, url, key = KEYS.WAXWING_ADMIN_KEY) {
  await page.goto(url);
  await page.getByLabel("Key").fill(key);
  await press(page, "Sign in");
}

/** Opens a button's dialog, and presses its own button. */
export async function confirm(page, label, verb) {
  await press(page, label);
  await press(page.getByRole("dialog"), verb);
  await expect(page.getByRole("dialog")).toHaveCount(0, { timeout: 30_000 });
}

/** Fails on axe's serious findings, in both colour schemes. SCREENSHOTS names a folder for pictures of each screen. */
export async function audit(page, name, include = "html") {
  await expect(page.getByText("Loading…")).toHaveCount(0);
  if (!(await page.evaluate("!!window.axe"))) await page.evaluate(AXE);
  for (const colorScheme of ["dark", "light"]) {
    await page.emulateMedia({ colorScheme });
    const options = colorScheme === "dark" ? { runOnly: ["color-contrast"] } : {};
    const { violations } = await page.evaluate(
      (args) => window.axe.run(...args),
      [include, { ...options, resultTypes: ["violations"] }],
    );
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    expect(
      serious.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html.slice(0, 120))}`),
      `${name}, ${colorScheme}`,
    ).toEqual([]);
    if (process.env.SCREENSHOTS)
      await page.screenshot({
        path: join(process.env.SCREENSHOTS, `${name}-${colorScheme}.png`),
        fullPage: true,
      });
  }
}
