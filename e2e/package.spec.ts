import { cpSync, lstatSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import config from "../playwright.config.ts";
import { EVEN, tempFolder, writeFiles, writeProject } from "../test/projects.ts";
import { ROOT, run } from "./support/cli.ts";
import { JOBS, prepareJobs, runJob } from "./support/every-command.ts";
import { expect, test } from "./support/fixtures.ts";
import { page as html, Site } from "./support/site.ts";

const MAX_INSTALL_MB = 90;

const WAXWING_CHROMIUM = config.use.launchOptions.executablePath;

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

/** As `du -sm` counts: blocks on disk, and a file with two names once. */
function megabytesIn(folder) {
  const blocksByInode = new Map();
  for (const path of readdirSync(folder, { recursive: true })) {
    const { ino, blocks } = lstatSync(join(folder, path));
    blocksByInode.set(ino, blocks);
  }
  return ([...blocksByInode.values()].reduce((sum, blocks) => sum + blocks) * 512) / 2 ** 20;
}

const typeCheck = async (dir, ...args) => {
  const options = ["--pretty", "false", "--noEmit", "--strict", "--module", "nodenext"];
  const { stdout } = await run(`${ROOT}node_modules/.bin/tsc`, [...options, ...args], { cwd: dir });
  return stdout.trim();
};

for (const [name, source] of Object.entries(SOURCES)) {
  test.describe(`installed from ${name}`, () => {
    // In one worker, so that one install serves them all.
    test.describe.configure({ mode: "default", timeout: 300_000 });
    let dir: string;

    test.beforeAll(async () => {
      test.setTimeout(600_000);
      dir = writeFiles(tempFolder(), { "package.json": { private: true } });
      await succeed(dir, "npm", "install", "--prefer-offline", await source(dir));
    });

    test(`it takes at most ${MAX_INSTALL_MB} MB`, () => {
      expect(megabytesIn(join(dir, "node_modules"))).toBeLessThanOrEqual(MAX_INSTALL_MB);
    });

    test("init and build write a working script", async ({ page, site }) => {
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
    });

    test("every command works", async ({ site }) => {
      const cli = join(dir, "node_modules/waxwing/dist/cli.js");
      const jobs = tempFolder();
      prepareJobs(jobs, site);
      for (const [command, { prints }] of Object.entries(JOBS)) {
        const result = await runJob(command, { cli, dir: jobs, env: { WAXWING_CHROMIUM } });
        expect.soft(result, command).toEqual({ code: 0, output: expect.stringContaining(prints) });
      }
      expect(readFileSync(join(jobs, "shop/waxwing-types.ts"), "utf8")).toContain('mode?: ("grid" | "list")');
    });

    test("the bundled analyser tells a dangerous pattern from a safe one", async () => {
      const check = (pattern) => {
        const project = writeProject({
          agents: [{ code: "a", choices: EVEN, conds: ["@x", "matches", pattern] }],
        });
        return run("npx", ["waxwing", "check", project], { cwd: dir });
      };
      expect(await check("^(ab)+$")).toMatchObject({ code: 0 });
      expect(await check("^(a+)+$")).toMatchObject({ code: 1, stderr: expect.stringContaining("backtrack") });
    });

    test("bundled packages come with their licences", () => {
      const notices = readFileSync(join(dir, "node_modules/waxwing/dist/THIRD-PARTY-NOTICES.txt"), "utf8");
      for (const bundled of ["recheck", "zod", "preact", "@stdlib/stats-base-dists-t-cdf"])
        expect(notices).toMatch(new RegExp(`^${bundled} \\d`, "m"));
      expect(notices).toContain(readFileSync(`${ROOT}node_modules/zod/LICENSE`, "utf8").trim());
    });

    test("its types need no skipLibCheck and no other package, and are not any", async () => {
      writeFiles(dir, {
        "entries.ts": [
          'import { loadProject } from "waxwing";',
          'import { createClient } from "waxwing/client";',
          "loadProject().then(({ settings }) => settings.gaols);",
          'createClient({ project: "folder" });',
        ].join("\n"),
      });
      expect((await typeCheck(dir, "entries.ts")).split("\n")).toEqual([
        expect.stringMatching(/^entries.ts\(3,.*'gaols' does not exist/),
        expect.stringMatching(/^entries.ts\(4,.*'project' does not exist/),
      ]);
    });

    if (name === "npm pack") test("the Playwright fixture runs, and has types", () => useInTests(dir));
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
    WAXWING_CHROMIUM,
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
  expect(await typeCheck(dir, "--skipLibCheck", "typed.ts")).toMatch(
    /^typed.ts\(2,\d+\): error TS2345: Argument of type '(1|number)'[^\n]*$/,
  );
}
