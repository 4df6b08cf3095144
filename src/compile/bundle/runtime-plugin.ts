import { readFile } from "node:fs/promises";
import { basename, join } from "node:path";
import type { Plugin } from "esbuild";
import { packageRoot } from "../../base/package-root.ts";

const BUILT_INS = join(packageRoot, "snippet", "built-ins.ts");

/** What that module exports. The bundler fails on a name that it lacks. */
const NAMES =
  "Map, Set, WeakMap, WeakSet, MutationObserver, fetch, setTimeout, queueMicrotask, requestAnimationFrame, URL";

/** Prepares the runtime's own modules. Users' code goes into the same bundle, and must not be affected. */
export const runtimePlugin: Plugin = {
  name: "runtime",
  setup(bundler) {
    bundler.onLoad({ filter: /[\\/](snippet|core)[\\/].*\.ts$/ }, async ({ path }) => {
      if (basename(path) === basename(BUILT_INS)) return;
      // Constants are replaced in the users' code too, so they go by names that no page would have.
      const source = (await readFile(path, "utf8")).replace(/\b(WITH|SETTINGS)\./g, "$1$$$$.");
      // Last, so that lines map as written. Imports are hoisted.
      return { contents: `${source}\nimport { ${NAMES} } from ${JSON.stringify(BUILT_INS)};`, loader: "ts" };
    });
  },
};
