// Builds the package into dist/. The browser runtime is not built here: each project compiles its own.
import { execFileSync } from "node:child_process";
import { chmod, mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

process.chdir(dirname(fileURLToPath(import.meta.url)));
const { dependencies, peerDependencies } = JSON.parse(await readFile("package.json", "utf8"));
await rm("dist", { recursive: true, force: true });

await build({
  entryPoints: {
    cli: "src/cli/main.ts",
    index: "src/index.ts",
    chromium: "src/qa/regress/chromium.ts",
    openfeature: "src/client/openfeature.ts",
    "hook-worker": "src/project/hooks/worker.ts",
    playwright: "src/qa/playwright/index.ts",
    "regress-spec": "src/qa/regress/spec.ts",
    "regress-reporter": "src/qa/regress/reporter.ts",
  },
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  // Anything else is bundled: the few functions of @stdlib come in over 200 packages, which are slow to load.
  external: Object.keys({ ...dependencies, ...peerDependencies }),
  legalComments: "eof",
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
});
await build({
  entryPoints: { app: "src/dashboard/main.tsx" },
  outdir: "dist/dashboard",
  bundle: true,
  splitting: true,
  minify: true,
  format: "esm",
  target: "es2022",
});
await chmod("dist/cli.js", 0o755);

const typescript = dirname(createRequire(import.meta.url).resolve("typescript/package.json"));
const declarations = [
  "--noEmit",
  "false",
  "--declaration",
  "--emitDeclarationOnly",
  "--rootDir",
  ".",
  "--outDir",
  "dist/types",
];
execFileSync(process.execPath, [join(typescript, "bin/tsc"), "-p", ".", ...declarations], {
  stdio: "inherit",
});

const { jsonSchemas } = await import("./dist/index.js");
await mkdir("dist/schema");
for (const [name, schema] of Object.entries(jsonSchemas())) {
  await writeFile(join("dist/schema", name), `${JSON.stringify(schema, null, 2)}\n`);
}
