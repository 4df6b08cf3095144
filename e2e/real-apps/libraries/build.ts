import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { transformAsync } from "@babel/core";
import { build } from "esbuild";
import { compile } from "svelte/compiler";

const HERE = fileURLToPath(new URL(".", import.meta.url));

const compilers = (onServer) => ({
  name: "compilers",
  setup(bundler) {
    bundler.onLoad({ filter: /\.svelte$/ }, async ({ path }) => ({
      contents: compile(await readFile(path, "utf8"), { generate: onServer ? "server" : "client" }).js.code,
    }));
    bundler.onLoad({ filter: /solid\.jsx$/ }, async ({ path }) => {
      const presets = [["solid", { generate: onServer ? "ssr" : "dom", hydratable: true }]];
      return { contents: (await transformAsync(await readFile(path, "utf8"), { presets, cwd: HERE })).code };
    });
  },
});

async function bundle(file, onServer) {
  const { outputFiles } = await build({
    entryPoints: [`${HERE}pages/${file}`],
    bundle: true,
    write: false,
    platform: onServer ? "node" : "browser",
    conditions: ["production"],
    jsx: "automatic",
    jsxImportSource: "preact",
    define: { ON_SERVER: `${onServer}` },
    plugins: [compilers(onServer)],
    logLevel: "error",
  });
  return outputFiles[0].text;
}

/** A page's HTML from the server, and the bundle that hydrates it. */
export const buildPage = async (file) => ({
  html: execFileSync(process.execPath, { input: await bundle(file, true) })
    .toString()
    .trim(),
  code: await bundle(file, false),
});
