// Brings a checkout to where the demo and the tests can run. It has no dependencies, as it installs them.
import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";

const run = (command) => spawnSync(command, { shell: true, stdio: "inherit" }).status === 0;

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (Number.parseInt(process.versions.node, 10) < 20) {
  console.error(`Waxwing needs Node 20 or later, and this is ${process.version}.`);
  process.exit(1);
}

const installed = modified("node_modules/.package-lock.json") >= modified("package-lock.json");
if (!(installed || run("npm ci --ignore-scripts --include=dev")) || !run("node build.mjs")) process.exit(1);

if (process.argv.includes("--browser")) {
  const { chromium } = await import("@playwright/test");
  const { findChromium, HOW_TO_GET_CHROMIUM } = await import("../dist/chromium.js");
  if (!findChromium(chromium.executablePath()) && !run("npx playwright install chromium")) {
    console.error(HOW_TO_GET_CHROMIUM);
    process.exit(1);
  }
}
