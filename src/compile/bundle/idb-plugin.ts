import { readFile } from "node:fs/promises";
import type { Plugin } from "esbuild";

/** We always pass a store of our own, but a default parameter keeps the library's shared one in the bundle. */
export const idbPlugin: Plugin = {
  name: "idb-keyval-own-store",
  setup(bundler) {
    bundler.onLoad({ filter: /[\\/]idb-keyval[\\/]dist[\\/]index\.js$/ }, async ({ path }) => ({
      contents: (await readFile(path, "utf8")).replaceAll(" = defaultGetStore()", ""),
    }));
  },
};
