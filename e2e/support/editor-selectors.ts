import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { FEATURES } from "../../src/compile/program.ts";

const ENTRY = fileURLToPath(new URL("../../snippet/tools/editor/selectors/index.ts", import.meta.url));

/** Gives the page the editor's selector functions, as `window.selectors`. */
export function addSelectors(page) {
  const { outputFiles } = buildSync({
    entryPoints: [ENTRY],
    bundle: true,
    write: false,
    globalName: "selectors",
    define: Object.fromEntries(FEATURES.map((feature) => [`WITH.${feature}`, "true"])),
  });
  return page.addScriptTag({ content: outputFiles[0].text });
}
