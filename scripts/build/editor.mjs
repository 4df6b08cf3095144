import { build } from "esbuild";

/** The switches of snippet/build.d.ts that any visual action may need. The others are off. */
const FEATURES =
  "selectors watch placing selfEffects attributes moving mask positional shadow css hasText had nthMatch";

/** The visual editor shows a draft with the handlers that visitors get, so it is built from the same runtime. */
export const buildEditor = () =>
  build({
    entryPoints: { editor: "snippet/tools/editor/main.tsx" },
    outdir: "dist",
    bundle: true,
    minify: true,
    format: "iife",
    target: "es2022",
    loader: { ".css": "text" },
    inject: ["snippet/built-ins.ts"],
    define: {
      WITH: JSON.stringify(Object.fromEntries(FEATURES.split(" ").map((feature) => [feature, true]))),
      SETTINGS: JSON.stringify({ global: "waxwing", endpoint: "/", endpointFolder: "/", prehideMs: 0 }),
    },
    metafile: true,
  });
