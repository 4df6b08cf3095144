import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import type { Plugin } from "esbuild";

const LIBRARY = "murmurhash3js-revisited";

/** The library is one closure that does not tree-shake, so we cut `x86.hash32` out of its pinned source. */
export async function hash32Source(): Promise<string> {
  const library = await readFile(
    createRequire(import.meta.url).resolve(`${LIBRARY}/lib/murmurHash3js.js`),
    "utf8",
  );
  const cut = (start: string) => {
    const from = library.indexOf(start);
    if (from < 0) throw new Error(`${LIBRARY} no longer holds "${start}"`);
    return library.slice(from, library.indexOf("\n    }", from) + "\n    }".length);
  };
  const hash32 = cut("library.x86.hash32 = ")
    .replace("library.x86.hash32", "const hashBytes")
    // We only pass it what TextEncoder returns.
    .replace("library.inputValidation && !_validBytes(bytes)", "false");
  return (
    [
      cut("function _x86Rotl"),
      cut("function _x86Fmix"),
      hash32,
      "export const hash32 = (text, seed) => hashBytes(new TextEncoder().encode(text), seed);",
    ]
      .join("\n")
      // The library's own 32-bit multiplication is for browsers that lack this one.
      .replaceAll("_x86Multiply", "Math.imul")
  );
}

export const murmurPlugin: Plugin = {
  name: "murmur-hash32",
  setup(bundler) {
    bundler.onResolve({ filter: /^\.[./a-z]*\/hash32\.ts$/ }, () => ({
      path: LIBRARY,
      namespace: "library",
    }));
    bundler.onLoad({ filter: /./, namespace: "library" }, async () => ({ contents: await hash32Source() }));
  },
};
