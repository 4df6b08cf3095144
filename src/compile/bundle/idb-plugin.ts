import type { Plugin } from "esbuild";
import { replaceExactly } from "./exact-edits.ts";
import { type Pinned, readPinned } from "./pinned-source.ts";

export const IDB_KEYVAL: Pinned = { name: "idb-keyval", version: "6.3.0", file: "dist/index.js" };

/** We always pass a store of our own, but a default parameter keeps the library's shared one in the bundle. */
export const withoutDefaultStore = (library: string) =>
  replaceExactly(library, { text: " = defaultGetStore()", by: "", times: 11 }, IDB_KEYVAL.name);

export const idbPlugin: Plugin = {
  name: "idb-keyval-own-store",
  setup(bundler) {
    const namespace = IDB_KEYVAL.name;
    bundler.onResolve({ filter: /^idb-keyval(\/|$)/ }, () => ({ path: IDB_KEYVAL.file, namespace }));
    bundler.onLoad({ filter: /./, namespace }, async () => ({
      contents: withoutDefaultStore(await readPinned(IDB_KEYVAL)),
    }));
  },
};
