// What it takes to bundle libraries that were written for CommonJS.
import { isBuiltin } from "node:module";

/**
 * Turns a bundled library's `require("fs")` into an import. An ES module has no `require`, and the usual cure, a
 * `createRequire` at the top of every chunk, would tie `waxwing/client` to Node.
 */
export const importBuiltIns = {
  name: "import-built-ins",
  setup(bundler) {
    bundler.onResolve({ filter: /^[^.]/ }, ({ path, kind }) =>
      kind === "require-call" && isBuiltin(path) ? { path, namespace: "built-in" } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "built-in" }, ({ path }) => ({
      contents: `import builtIn from ${JSON.stringify(path)}; module.exports = builtIn;`,
    }));

    // esbuild would leave any other `require` to throw when a user reaches it.
    bundler.onEnd(({ metafile }) => {
      const required = Object.values(metafile?.outputs ?? {})
        .flatMap(({ imports }) => imports)
        .filter(({ kind }) => kind === "require-call");
      return { errors: required.map(({ path }) => ({ text: `A bundled library requires "${path}".` })) };
    });
  },
};

/** With code splitting, `import()` of a bundled CommonJS library gives only `default`, whatever its types say. */
export const refuseLazyCommonJs = {
  name: "refuse-lazy-commonjs",
  setup(bundler) {
    bundler.onEnd(({ metafile }) => {
      const inputs = metafile?.inputs ?? {};
      const lazy = Object.values(inputs)
        .flatMap(({ imports }) => imports)
        .filter(({ kind, path }) => kind === "dynamic-import" && inputs[path]?.format === "cjs");
      const advice = "is CommonJS. Import it at the top of a file of ours, and import() that file.";
      return { errors: lazy.map(({ original }) => ({ text: `"${original}" ${advice}` })) };
    });
  },
};

/** What json-schema-to-typescript asks for, and never uses as we call it. */
const STAND_INS = {
  // 11 MB, and only called when the output is to be formatted.
  prettier: 'export function format() { throw new Error("prettier is not part of this build."); }',
  // It colours debug logs. The library expects that it may be missing.
  "cli-color": 'throw new Error("cli-color is not part of this build.");',
};

export const leaveOutUnused = {
  name: "leave-out-unused",
  setup(bundler) {
    bundler.onResolve({ filter: /^[^.]/ }, ({ path }) =>
      Object.hasOwn(STAND_INS, path) ? { path, namespace: "stand-in" } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "stand-in" }, ({ path }) => ({ contents: STAND_INS[path] }));
  },
};
