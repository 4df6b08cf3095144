// Which heavy libraries each command and each entry loads. A new one in a list slows every start: load it lazily.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import config from "../playwright.config.ts";
import { tempFolder } from "../test/projects.ts";
import { CLI, ROOT, run, waxwing } from "./support/cli.ts";
import { JOBS, prepareJobs, runJob } from "./support/every-command.ts";
import { expect, test } from "./support/fixtures.ts";

/** Whatever reads a project checks its schemas, selectors, HTML and scripts. */
const LOADER = ["zod", "css-tree", "parse5", "acorn", "esbuild"];
const SQLITE = ["kysely", "libsql"];

const NEEDS = {
  init: LOADER,
  new: LOADER,
  check: LOADER,
  build: [...LOADER, "terser"],
  serve: [...LOADER, ...SQLITE, "terser", "hono", "pino", "prom-client", "chokidar"],
  dev: [...LOADER, "hono", "chokidar"],
  regress: [...LOADER, "playwright", "hono"],
  types: [...LOADER, "json-schema-to-typescript"],
  hook: LOADER,
  plan: [],
  import: [...LOADER, ...SQLITE],
  fetch: [...LOADER, ...SQLITE],
  report: [...LOADER, ...SQLITE],
  export: [...LOADER, ...SQLITE],
  sign: [],
  suspects: [...LOADER, ...SQLITE],
  exclude: [...LOADER, ...SQLITE],
  recount: [...LOADER, ...SQLITE],
  erase: [...LOADER, ...SQLITE],
  backup: SQLITE,
  restore: SQLITE,
  copy: SQLITE,
};

/** No job needs these. QuickJS does run the hooks, but on a thread of its own, which is not observed. */
const UNUSED = ["pg", "recheck", "prettier", "@aws-sdk/client-s3", "quickjs-emscripten-core"];

const HEAVY = new Set([...Object.values(NEEDS).flat(), ...UNUSED]);

const PACKAGE_IN_PATH = /node_modules\/((?:@[^/]+\/)?[^/]+)\//g;

/** An installed file's path names its package. In a chunk of ours, esbuild writes the path above each bundled file. */
function packagesIn(url) {
  const isOurs = fileURLToPath(url).startsWith(join(ROOT, "dist"));
  const paths = isOurs ? (readFileSync(new URL(url), "utf8").match(/^\/\/ \S+$/gm) ?? []) : [url];
  return paths.flatMap((path) => [...path.matchAll(PACKAGE_IN_PATH)].map(([, name]) => name));
}

/** V8's coverage lists every script that ran, also in the Node processes that `work` starts. */
async function heavyLoadedBy(work) {
  const folder = tempFolder();
  const { code, output, stderr } = await work({ NODE_V8_COVERAGE: folder });
  expect(code, output ?? stderr).toBe(0);
  const scripts = readdirSync(folder).flatMap((file) => JSON.parse(readFileSync(join(folder, file))).result);
  const files = new Set(scripts.map(({ url }) => url).filter((url) => /^file:.*\.[cm]?js$/.test(url)));
  expect(files.size).toBeGreaterThan(0);
  return [...new Set([...files].flatMap(packagesIn))].filter((name) => HEAVY.has(name)).sort();
}

const node = (...args) => heavyLoadedBy((env) => run(process.execPath, args, { cwd: ROOT, env }));

test("every command has a job, so that the tests of the package and of start-up cover it", async () => {
  const [, commands] = (await waxwing("--help")).stdout.split("Commands:");
  expect(commands.match(/(?<=^ {2})\w+/gm).sort()).toEqual([...Object.keys(JOBS), "help"].sort());
});

test("each command loads only the heavy libraries that it needs", async ({ site }) => {
  test.setTimeout(300_000);
  const dir = tempFolder();
  prepareJobs(dir, site);
  const WAXWING_CHROMIUM = config.use.launchOptions.executablePath;
  for (const name of Object.keys(JOBS)) {
    const loaded = await heavyLoadedBy((env) =>
      runJob(name, { cli: CLI, dir, env: { ...env, WAXWING_CHROMIUM } }),
    );
    expect.soft(loaded, name).toEqual(NEEDS[name].toSorted());
  }
});

for (const flag of ["--help", "--version"]) {
  test(`${flag} loads no heavy library`, async () => {
    expect(await node(CLI, flag)).toEqual([]);
  });
}

for (const entry of ["waxwing", "waxwing/client", "waxwing/openfeature"]) {
  test(`importing ${entry} loads no heavy library`, async () => {
    expect(await node("--input-type=module", "--eval", `import "${entry}";`)).toEqual([]);
  });
}
