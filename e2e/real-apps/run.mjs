// Installs the frameworks if needed, builds the apps, and tests Waxwing on them.
// `--no-build` keeps the apps' last builds. Other arguments go to Playwright, and `--project=next` builds only Next.
import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { APP_ENV, APPS, folderOf } from "./apps.mjs";

const HERE = fileURLToPath(new URL(".", import.meta.url));
const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** The frameworks' builds print hundreds of lines, which matter only if one fails. */
function step(label, command, args, options) {
  const start = Date.now();
  const { status, error, stdout, stderr } = spawnSync(command, args, {
    encoding: "utf8",
    maxBuffer: 1e8,
    ...options,
  });
  if (status !== 0) {
    console.error(`${label} failed.\n${error ?? stdout + stderr}`);
    process.exit(1);
  }
  console.log(`${label} took ${Math.round((Date.now() - start) / 1000)} s.`);
}

const modified = (path) => statSync(HERE + path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

const args = process.argv.slice(2);
const chosen = Object.keys(APPS).filter((name) => args.includes(`--project=${name}`));

step("Building Waxwing", process.execPath, ["scripts/setup.mjs", "--browser"], { cwd: ROOT });
if (modified("node_modules/.package-lock.json") < modified("package-lock.json"))
  step("Installing the frameworks", "npm ci --ignore-scripts --include=dev --no-audit", [], {
    cwd: HERE,
    shell: true,
  });
if (!args.includes("--no-build"))
  for (const name of args.some((arg) => arg.startsWith("--project=")) ? chosen : Object.keys(APPS))
    step(`Building the ${name} app`, process.execPath, APPS[name].build, {
      cwd: folderOf(name),
      env: APP_ENV,
    });

const playwright = [
  `${ROOT}node_modules/@playwright/test/cli.js`,
  "test",
  ...args.filter((arg) => arg !== "--no-build"),
];
process.exit(spawnSync(process.execPath, playwright, { cwd: HERE, stdio: "inherit" }).status ?? 1);
