import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import type { Plugin } from "esbuild";
import { packagePath } from "../../base/package-root.ts";
import { type Constants, fillConstants } from "./constants.ts";

const BUILT_INS_FILE = packagePath("snippet", "built-ins.ts");

/** What that module exports. The bundler fails on a name that it lacks, and a test on one that this lacks. */
export const BUILT_INS = [
  "Map",
  "Set",
  "WeakMap",
  "WeakSet",
  "MutationObserver",
  "fetch",
  "setTimeout",
  "queueMicrotask",
  "requestAnimationFrame",
  "URL",
];

/** Prepares the runtime's own modules, the only TypeScript files that the bundler reads. Users' code is left as it is. */
export const runtimePlugin = (constants: Constants): Plugin => ({
  name: "runtime",
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/, namespace: "file" }, async ({ path }) => {
      if (basename(path) === basename(BUILT_INS_FILE)) return;
      const source = await fillConstants(await readFile(path, "utf8"), path, constants);
      // Last, so that lines map as written. Imports are hoisted.
      return {
        contents: `${source}\nimport { ${BUILT_INS} } from ${JSON.stringify(BUILT_INS_FILE)};`,
        loader: "ts",
      };
    });
  },
});
