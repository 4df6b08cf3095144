import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import config from "../playwright.config.ts";
import { tempFolder, writeFiles } from "../test/projects.ts";
import { ROOT, run } from "./support/cli.ts";
import { expect, test } from "./support/fixtures.ts";
import { page as html, Site } from "./support/site.ts";

async function succeed(cwd, command, ...args) {
  const { code, stdout, stderr } = await run(command, args, { cwd });
  expect(code, stdout + stderr).toBe(0);
  return stdout;
}

const SOURCES = {
  async "npm pack"(dir) {
    // Scripts would rebuild dist/ under the tests that run beside this one.
    const name = await succeed(
      ROOT,
      "npm",
      "pack",
      "--ignore-scripts",
      "--silent",
      "--pack-destination",
      dir,
    );
    return join(dir, name.trim());
  },
  "a git URL": () => `git+${pathToFileURL(ROOT)}`,
};

for (const [name, source] of Object.entries(SOURCES)) {
  test(`installed from ${name}, init and build write a working script`, async ({ page, site }) => {
    test.setTimeout(300_000);
    const dir = writeFiles(tempFolder(), { "package.json": { private: true } });
    await succeed(dir, "npm", "install", "--prefer-offline", await source(dir));
    await succeed(dir, "npx", "waxwing", "init", "site", "--endpoint", `${site.url}/events`);
    await succeed(dir, "npx", "waxwing", "build", "site", "--out", "out");

    site.routes["/waxwing.js"] = readFileSync(join(dir, "out/waxwing.js"));
    site.routes["/"] = html("<h1>Original</h1><button>Buy</button>");
    site.headers["set-cookie"] = "waxwing_id=visitor-1";
    await page.goto(site.url);
    await page.click("button");
    await expect.poll(() => site.goals).toHaveLength(1);
    await expect(page.locator("h1")).toHaveText(
      site.selections[0] === "a-headline:B" ? "A new headline" : "Original",
    );
    if (name === "npm pack") await useInTests(dir);
  });
}

/** The example's own Playwright tests, and the types that a user's tests see. */
async function useInTests(dir) {
  cpSync(`${ROOT}examples/shop`, join(dir, "shop"), { recursive: true });
  const probe = await new Site().start();
  await probe.stop();
  const env = {
    PATH: process.env.PATH,
    HOME: process.env.HOME,
    PORT: probe.port,
    WAXWING_CHROMIUM: config.use.launchOptions.executablePath,
  };
  const { stdout, stderr } = await run("npx", ["playwright", "test", "--reporter", "list"], {
    cwd: join(dir, "shop"),
    env,
  });
  expect(stdout, stderr).toMatch(/3 passed/);

  writeFiles(dir, {
    "typed.ts":
      'import { test } from "waxwing/playwright";\ntest("x", ({ waxwing }) => waxwing.force("a", 1));',
  });
  const types = await run(
    `${ROOT}node_modules/.bin/tsc`,
    ["--pretty", "false", "--noEmit", "--skipLibCheck", "--module", "nodenext", "typed.ts"],
    { cwd: dir },
  );
  expect(types.stdout.trim()).toMatch(
    /^typed.ts\(2,\d+\): error TS2345: Argument of type '(1|number)'[^\n]*$/,
  );
}
