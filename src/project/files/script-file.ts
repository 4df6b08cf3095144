import { extname } from "node:path";
import { type BuildFailure, build, type Loader, type Message, type Plugin } from "esbuild";
import type { Problem } from "../problems.ts";
import type { Cursor } from "./cursor.ts";
import { fileInProject, nameInProject } from "./project-file.ts";
import { readText } from "./read-text.ts";

const LOADERS: Record<string, Loader> = {
  ".js": "js",
  ".mjs": "js",
  ".cjs": "js",
  ".ts": "ts",
  ".mts": "ts",
  ".json": "json",
};

/**
 * Keeps an import from reaching a file outside the project, such as a secret, which the bundle would publish.
 * esbuild has already followed any links.
 */
export const readInside = (root: string): Plugin => ({
  name: "inside-project",
  setup(bundler) {
    bundler.onLoad({ filter: /./, namespace: "file" }, async ({ path }) => {
      const name = nameInProject(root, path);
      const loader = LOADERS[extname(path).toLowerCase()];
      if (!name)
        return { errors: [{ text: "Scripts can use only files inside the project, and none in .waxwing" }] };
      if (!loader) return { errors: [{ text: `${name} is not a JS, TS or JSON file` }] };
      const contents = await readText(path, name);
      if (typeof contents === "string") return { contents, loader };
      const { file, line, column, message } = contents;
      return { errors: [{ text: message, location: { file, line, column: column - 1 } }] };
    });
  },
});

/**
 * Bundles the `file` of a wa-script into plain statements, with an inline source map. A default export is
 * called with what inline code sees as variables.
 */
export async function bundleScriptFile(dir: string, field: Cursor): Promise<string | undefined> {
  const found = await fileInProject(dir, field);
  if (!found) return undefined;
  const { root, path, name } = found;

  const bundle = (contents: string) =>
    build({
      stdin: { contents, resolveDir: root, sourcefile: "<script>" },
      absWorkingDir: root,
      bundle: true,
      write: false,
      metafile: true,
      format: "esm",
      platform: "browser",
      sourcemap: "inline",
      logLevel: "silent",
      logOverride: { "direct-eval": "error" },
      ignoreAnnotations: true,
      tsconfigRaw: "{}",
      plugins: [readInside(root)],
    });
  const specifier = JSON.stringify(path);
  try {
    // This fails for a module without a default export. Any other failure comes again in the second build.
    const called = await bundle(
      `import run from ${specifier}; await run({ element, md, cleanup, traits, confirm });`,
    ).catch(() => undefined);
    // A file without exports counts as CommonJS, whose "default" is no function.
    const isModule = called?.metafile.inputs[name]?.format === "esm";
    const { outputFiles } = called && isModule ? called : await bundle(`import ${specifier};`);
    return outputFiles[0]?.text;
  } catch (error) {
    const { errors } = error as BuildFailure;
    if (!errors) throw error;
    for (const message of errors) report(message, field);
  }
}

function report({ text, location }: Message, field: Cursor) {
  const message = text.replace(/\.?$/, ".");
  if (!location || location.file === "<script>") return field.complain(message);
  const problem: Problem = { file: location.file, line: location.line, column: location.column + 1, message };
  field.document.problems.push(problem);
}
