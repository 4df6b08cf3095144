// Builds the package into dist/. The browser runtime is not built here: each project compiles its own.
import { chmod, mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { writeDeclarations } from "./scripts/build/declarations.mjs";
import { buildEditor } from "./scripts/build/editor.mjs";
import { noticesFor } from "./scripts/build/notices.mjs";
import { importBuiltIns, leaveOutUnused, refuseLazyCommonJs } from "./scripts/build/plugins.mjs";

process.chdir(dirname(fileURLToPath(import.meta.url)));
const require = createRequire(import.meta.url);
const manifest = JSON.parse(await readFile("package.json", "utf8"));
await rm("dist", { recursive: true, force: true });

// What package.json lists under "dependencies" is installed with Waxwing. A library under "devDependencies" is
// bundled instead, which suits one that is large on disk, or comes in many files that are slow to load.
const installed = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
// The compiler needs these two installed. They are bundled as well, so that "waxwing/client" imports no package.
const alsoBundled = ["fastest-levenshtein", "murmurhash3js-revisited"];

const library = await build({
  entryPoints: {
    cli: "src/cli/main.ts",
    index: "src/index.ts",
    chromium: "src/qa/regress/chromium.ts",
    client: "src/client/index.ts",
    openfeature: "src/client/openfeature.ts",
    "hook-worker": "src/project/hooks/worker.ts",
    "json-schema": "src/project/schema/json-schema.ts",
    playwright: "src/qa/playwright/index.ts",
    "regex-analyser": "src/project/checks/regex-analyser.ts",
    "regress-spec": "src/qa/regress/spec.ts",
    "task-process": "src/server/tasks/task-process.ts",
    "regress-reporter": "src/qa/regress/reporter.ts",
  },
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  external: installed.filter((name) => !alsoBundled.includes(name)),
  alias: {
    // The same analyser, without the code that starts its Java and native back ends.
    recheck: require.resolve("recheck/lib/browser.js"),
    // Its CommonJS build. The other one reads JSON files through `createRequire`, which no bundler follows.
    "css-tree": require.resolve("css-tree"),
  },
  plugins: [importBuiltIns, leaveOutUnused, refuseLazyCommonJs],
  legalComments: "eof",
  metafile: true,
});
await chmod("dist/cli.js", 0o755);

const dashboard = await build({
  entryPoints: { app: "src/dashboard/main.tsx" },
  outdir: "dist/dashboard",
  bundle: true,
  splitting: true,
  minify: true,
  format: "esm",
  target: "es2022",
  metafile: true,
});

const editor = await buildEditor();

await writeFile(
  "dist/THIRD-PARTY-NOTICES.txt",
  noticesFor([library.metafile, dashboard.metafile, editor.metafile]),
);

writeDeclarations(Object.values(manifest.exports).flatMap(({ types }) => types ?? []));

const { jsonSchemas } = await import("./dist/json-schema.js");
const schemas = jsonSchemas();
await writeFile("dist/schemas.json", JSON.stringify(schemas));
await mkdir("dist/schema");
for (const [name, schema] of Object.entries(schemas)) {
  await writeFile(join("dist/schema", name), `${JSON.stringify(schema, null, 2)}\n`);
}
