import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, posix, resolve } from "node:path";
import { beforeAll, expect, test } from "vitest";

// `npm run lint` holds the code to its layout. These tests hold the linter's rules to it, on sample files.

const ROOMS = ["core", "base", "project", "compile", "results", "client", "server", "qa", "dashboard", "cli"];

const files = { "src/index.ts": "export const value = 1;\n" };
const forbidden = [];

function addImport(folder, target, isAllowed, write = (path) => `import { value } from "${path}";`) {
  const file = `${folder}/case-${Object.keys(files).length}.ts`;
  const path = posix.relative(folder, target);
  files[target] = "export const value = 1;\n";
  files[file] = `${write(path.startsWith(".") ? path : `./${path}`)}\n`;
  if (!isAllowed) forbidden.push(file);
}

const importType = (path) => `import type { value } from "${path}";`;

for (const [index, room] of ROOMS.entries()) {
  for (const folder of [`src/${room}`, `src/${room}/inner`]) {
    for (const [otherIndex, other] of ROOMS.entries()) {
      const target = `src/${other}/target.ts`;
      addImport(folder, target, otherIndex <= index, importType);
      addImport(folder, target, otherIndex <= index && !(room === "dashboard" && other === "server"));
    }
    addImport(folder, "snippet/target.ts", false);
    addImport(folder, "src/index.ts", false);
  }
  for (const folder of ["snippet", "snippet/page", "snippet/tools/editor"])
    addImport(folder, `src/${room}/target.ts`, room === "core");
}
addImport("src/project", "src/server/target.ts", false, (path) => `await import("${path}");`);
addImport("src/dashboard", "src/server/target.ts", false, (path) => `await import("${path}");`);
addImport("src/dashboard", "src/server/target.ts", false, (path) => `export { value } from "${path}";`);
addImport("snippet", "snippet/tools/target.ts", false);
addImport("snippet/page", "snippet/tools/target.ts", false);
addImport("snippet/tools", "snippet/page/target.ts", true);
addImport("src/core", "src/core/target.ts", false, () => 'import "node:fs";');

for (const [folder, write] of [
  ["snippet/cycle", (path) => `import { value } from "${path}";`],
  ["src/server/cycle", importType],
]) {
  files[`${folder}/a.ts`] = `${write("./b.ts")}\n`;
  files[`${folder}/b.ts`] = `${write("./a.ts")}\n`;
  forbidden.push(`${folder}/a.ts`, `${folder}/b.ts`);
}

let refused = new Set();

beforeAll(() => {
  const dir = mkdtempSync(join(tmpdir(), "waxwing-layout-"));
  for (const name of ["biome.json", "lint", ".gitignore"]) cpSync(name, join(dir, name), { recursive: true });
  for (const [file, text] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, file)), { recursive: true });
    writeFileSync(join(dir, file), text);
  }
  const biome = resolve("node_modules/@biomejs/biome/bin/biome");
  const { stdout } = spawnSync(
    process.execPath,
    [
      biome,
      "lint",
      "--reporter=github",
      "--diagnostic-level=error",
      "--max-diagnostics=none",
      "src",
      "snippet",
    ],
    { cwd: dir, encoding: "utf8" },
  );
  rmSync(dir, { recursive: true });
  refused = new Set(
    [...stdout.matchAll(/^::error .*?file=(?:.*?waxwing-layout-[^/]+\/)?([^,]+)/gm)].map(([, file]) => file),
  );
});

const described = (list) => [...list].sort().map((file) => `${file}: ${files[file]}`);

test("the linter refuses each import that points the wrong way or closes a cycle, and no other", () => {
  expect(described(refused)).toEqual(described(forbidden));
});

test("all of src is in a room, where those rules hold", () => {
  expect(readdirSync("src").sort()).toEqual([...ROOMS, "index.ts"].sort());
});
