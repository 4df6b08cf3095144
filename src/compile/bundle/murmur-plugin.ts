import type { Plugin } from "esbuild";
import { cutExactly, type Replacement, replaceExactly } from "./exact-edits.ts";
import { type Pinned, readPinned } from "./pinned-source.ts";

export const MURMUR: Pinned = {
  name: "murmurhash3js-revisited",
  version: "3.0.0",
  file: "lib/murmurHash3js.js",
};

const FUNCTIONS = ["function _x86Rotl", "function _x86Fmix", "library.x86.hash32 = "];
const END_OF_FUNCTION = "\n    }";

const REPLACEMENTS: Replacement[] = [
  // Arrows, like the rest of the script, with which they then compress better.
  { text: "library.x86.hash32 = function (bytes, seed)", by: "const hashBytes = (bytes, seed) =>", times: 1 },
  { text: "function _x86Rotl(m, n)", by: "const _x86Rotl = (m, n) =>", times: 1 },
  { text: "function _x86Fmix(h)", by: "const _x86Fmix = (h) =>", times: 1 },
  // We only pass it what TextEncoder returns.
  { text: "library.inputValidation && !_validBytes(bytes)", by: "false", times: 1 },
  // The library's own 32-bit multiplication is for browsers that lack this one.
  { text: "_x86Multiply", by: "Math.imul", times: 7 },
  // Bytes past the end count as 0, so the loop can mix in the last one to three, and their own code is not needed.
  { text: "i < blocks;", by: "i < bytes.length;", times: 1 },
  { text: "h1 = _x86Rotl(h1, 13);", by: "if (i + 4 > bytes.length) break; h1 = _x86Rotl(h1, 13);", times: 1 },
  { text: "k1 = 0;\n\n        switch (remainder)", by: "if (false) switch (0)", times: 1 },
  { text: "var blocks = bytes.length - remainder;", by: "", times: 1 },
  { text: "var remainder = bytes.length % 4;", by: "", times: 1 },
  // `h1` is first used with `^`, which takes a missing seed as 0.
  { text: "seed = seed || 0;", by: "", times: 1 },
];

/** The library is one closure that does not tree-shake, so we cut `x86.hash32` out of its source. */
export function hash32Source(library: string): string {
  let source = FUNCTIONS.map((start) => cutExactly(library, start, END_OF_FUNCTION, MURMUR.name)).join("\n");
  for (const replacement of REPLACEMENTS) source = replaceExactly(source, replacement, MURMUR.name);
  return `${source}\nexport const hash32 = (text, seed) => hashBytes(new TextEncoder().encode(text), seed);`;
}

/** Swaps `src/core/hash32.ts` for that one function. */
export const murmurPlugin: Plugin = {
  name: "murmur-hash32",
  setup(bundler) {
    const namespace = MURMUR.name;
    bundler.onResolve({ filter: /\/hash32\.ts$/ }, () => ({ path: MURMUR.file, namespace }));
    bundler.onLoad({ filter: /./, namespace }, async () => ({
      contents: hash32Source(await readPinned(MURMUR)),
    }));
    // Whatever still imports the library was missed by the swap.
    bundler.onResolve({ filter: /^murmurhash3js-revisited(\/|$)/ }, () => ({
      errors: [{ text: `This would put all of ${MURMUR.name} in the script. Import src/core/hash32.ts.` }],
    }));
  },
};
