// A user's application: a release's programs, with a build of Waxwing installed beside them.
import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { writeFiles } from "../../projects.ts";
import { ROOT } from "./releases.ts";

const PEERS = ["@openfeature", "@types", "playwright"];

export function installApplication(installation, programs) {
  const { folder, root } = installation;
  cpSync(programs, folder, { recursive: true });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(root, join(folder, "node_modules/waxwing"));
  for (const name of PEERS) symlinkSync(join(ROOT, "node_modules", name), join(folder, "node_modules", name));
  writeFiles(folder, {
    "package.json": { type: "module" },
    "consumer.js": transformSync(readFileSync(join(folder, "consumer.ts"), "utf8"), { loader: "ts" }).code,
  });
}

async function printedBy(installation, args, env = {}) {
  const { code, stdout, stderr } = await installation.node(args, env);
  if (code) throw new Error(stderr);
  return JSON.parse(stdout);
}

export const runConsumer = (installation, url) =>
  printedBy(installation, ["consumer.js", installation.dir, url], {
    WAXWING_API_KEY: installation.keys.WAXWING_API_KEY,
  });

/** The type of each name that each entry point exports, as an application imports them. */
export const exportsOf = (installation, entries) =>
  printedBy(installation, [
    "--input-type=module",
    "--eval",
    `const all = {};
     for (const entry of ${JSON.stringify(entries)}) {
       const exported = Object.entries(await import(entry));
       all[entry] = Object.fromEntries(exported.map(([name, value]) => [name, typeof value]));
     }
     console.log(JSON.stringify(all));`,
  ]);

/** Resolves to the exit code and the mistakes. */
export function typeCheck(installation, files) {
  const options =
    "--noEmit --strict --skipLibCheck --allowImportingTsExtensions --module nodenext --types node";
  return installation.node([join(ROOT, "node_modules/typescript/bin/tsc"), ...options.split(" "), ...files]);
}
