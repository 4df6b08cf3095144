import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative, resolve, sep } from "node:path";

const require = createRequire(import.meta.url);
const TSC = join(dirname(require.resolve("typescript/package.json")), "bin/tsc");

const ALL = resolve("dist/all-types");
const SHIPPED = resolve("dist/types");

/** A project's types are inferred from its zod schemas. zod is bundled, not installed, so its types go along. */
const ZOD = dirname(require.resolve("zod/package.json"));
const ZOD_IMPORT = /(?<=from |import\()"(zod(?:\/[^"]*)?)"/g;

function tsc(...args) {
  try {
    return execFileSync(process.execPath, [TSC, ...args], { encoding: "utf8" });
  } catch (error) {
    throw new Error(`tsc failed:\n${error.stdout}`);
  }
}

/** Where a file is shipped; `undefined` for the types of an installed package, or TypeScript's own. */
function shippedPath(file) {
  if (file.startsWith(ALL + sep)) return join(SHIPPED, relative(ALL, file));
  if (file.startsWith(ZOD + sep)) return join(SHIPPED, "zod", relative(ZOD, file));
}

function withShippedZod(text, path) {
  return text.replace(ZOD_IMPORT, (_, name) => {
    // zod's types are those of its CommonJS build, however it is imported.
    const target = shippedPath(require.resolve(name));
    return JSON.stringify(`./${relative(dirname(path), target).replaceAll(sep, "/")}`);
  });
}

/**
 * Writes the declarations that these entries in dist/types need. The rest are left out: they describe internals,
 * and import packages that a user does not have.
 */
export function writeDeclarations(entries) {
  const emitOnly = ["--noEmit", "false", "--declaration", "--emitDeclarationOnly"];
  tsc("-p", ".", ...emitOnly, "--rootDir", ".", "--outDir", ALL);

  const roots = entries.map((entry) => join(ALL, relative(SHIPPED, entry)));
  const listed = tsc("--ignoreConfig", "--listFilesOnly", "--module", "nodenext", ...roots);
  for (const file of listed.trim().split(/\r?\n/)) {
    const path = shippedPath(resolve(file));
    if (!path) continue;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, withShippedZod(readFileSync(file, "utf8"), path));
  }
  rmSync(ALL, { recursive: true });
}
