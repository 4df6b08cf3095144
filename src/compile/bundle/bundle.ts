import { build, type Plugin } from "esbuild";
import { packageRoot } from "../../base/package-root.ts";
import type { UserFunction } from "../program.ts";
import { idbPlugin } from "./idb-plugin.ts";
import { minify } from "./minify.ts";
import { murmurPlugin } from "./murmur-plugin.ts";
import { runtimePlugin } from "./runtime-plugin.ts";

export interface Bundle {
  source: string;
  functions: UserFunction[];
  constants?: Record<string, string>;
  /** A comment for the first line. */
  preamble?: string;
}

export interface BundleOptions {
  sourcemap?: boolean;
  /** Skips the second minifier: about a tenth larger and several times faster. */
  quick?: boolean;
  /** Runs it in another process, which keeps this one small and responsive. */
  apart?: boolean;
}

export interface Output {
  code: string;
  map?: string;
}

/** The extra block lets code declare its own `element`. Nothing precedes its first line, so lines map as written. */
const moduleOf = ({ signature, body }: UserFunction) => `export default ${signature}{${body}\n}}`;

const userFunctions = (functions: UserFunction[]): Plugin => ({
  name: "user-functions",
  setup(bundler) {
    bundler.onResolve({ filter: /^user:\d+$/ }, ({ path }) => {
      const index = Number(path.slice("user:".length));
      return { path: `${functions[index]?.name}-${index}`, namespace: "project", pluginData: index };
    });
    bundler.onLoad({ filter: /./, namespace: "project" }, ({ pluginData }) => ({
      contents: moduleOf(functions[pluginData] as UserFunction),
    }));
  },
});

/** Our private properties are shortened. Any that the users' code or data mentions, like `_gaq`, keeps its name. */
const usersProperties = (source: string, functions: UserFunction[]) => [
  ...functions.flatMap(({ body }) => body.match(/\b_[a-z][\w$]*/g) ?? []),
  // In generated code, only the users' keys are quoted.
  ...(source.match(/(?<=")_[a-z][^"]*/g) ?? []),
];

/** Bundles generated code with the parts of the runtime that it imports. */
export async function bundle(
  { source, functions, constants = {}, preamble }: Bundle,
  options: BundleOptions = {},
): Promise<Output> {
  const { outputFiles } = await build({
    stdin: { contents: source, resolveDir: packageRoot, sourcefile: "project.js" },
    absWorkingDir: packageRoot,
    outfile: "out.js",
    write: false,
    bundle: true,
    format: "iife",
    // The QA bar adopts its styles as text.
    loader: { ".css": "text" },
    // The oldest browsers that we support all have `||=`, which is shorter than its stand-in.
    target: "es2021",
    minifyIdentifiers: true,
    minifySyntax: true,
    // The second minifier needs the comments that mark calls as pure.
    minifyWhitespace: !!options.quick,
    sourcemap: options.sourcemap && "external",
    legalComments: "none",
    logLevel: "silent",
    // Without "use strict", which would break pasted code that assigns to undeclared names.
    tsconfigRaw: "{}",
    plugins: [murmurPlugin, idbPlugin, runtimePlugin(constants), userFunctions(functions)],
  });
  const text = (extension: string) => outputFiles.find((file) => file.path.endsWith(extension))?.text;
  const code = text(".js") as string;
  const map = text(".map");
  if (options.quick) return { code, map };

  const minified = await minify(
    code,
    {
      keptProperties: usersProperties(source, functions),
      ecma: 2020,
      compress: { passes: 3, inline: 1, hoist_funs: true, lhs_constants: false },
      // A page in a legacy encoding would garble anything but ASCII.
      format: { ascii_only: true, preamble },
      sourceMap: map ? { content: map, includeSources: true } : false,
    },
    options.apart,
  );
  return { code: minified.code as string, map: minified.map as string | undefined };
}
