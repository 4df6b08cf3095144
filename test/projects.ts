// Builders of project files, for unit and browser tests.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

export const diagram = (...changeSets) => ({
  module: "root",
  items: [
    {
      module: "entry",
      entry: "wax",
      items: [
        { module: "wa-start", items: changeSets.map((fields) => ({ module: "wa-decision", ...fields })) },
      ],
    },
  ],
});

export const ALWAYS_B = [{ code: "A", weight: 0 }, { code: "B" }];
export const EVEN = [{ code: "A" }, { code: "B" }];

/** An agent whose every visitor gets `actions`, unless `fields` gives other choices. */
export const agent = (actions, changeSet = {}, fields = {}) => ({
  code: "a-test",
  status: "running",
  tags: ["c-wa"],
  choices: ALWAYS_B,
  diagram: diagram({ actions: { A: [], B: [actions].flat() }, ...changeSet }),
  ...fields,
});

export const script = (js, options = {}) => ({ module: "wa-script", js, ...options });

export const setText = (selector, text) => ({ module: "wa-set-text", selector, text });

export const onPath = (path) => [["${v.loc.path}", "is", path]];

const folders = [];
process.once("exit", () => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

export function tempFolder() {
  folders.push(mkdtempSync(join(tmpdir(), "waxwing-")));
  return folders.at(-1);
}

export function writeFiles(dir, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, name)), { recursive: true });
    writeFileSync(
      join(dir, name),
      typeof content === "string" || content instanceof Uint8Array
        ? content
        : JSON.stringify(content, null, 2),
    );
  }
  return dir;
}

export const writeProject = ({ agents = [], files = {}, ...settings } = {}, dir = tempFolder()) =>
  writeFiles(dir, {
    "waxwing.json": { endpoint: "/events", ...settings },
    ...Object.fromEntries(
      agents.map((definition, index) => [`agents/${String(index).padStart(3, "0")}.json`, definition]),
    ),
    ...files,
  });
