// A released project opens whole: its files, its revisions, its keys and its lazy files.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "jsonc-parser";
import { describe, expect, test } from "vitest";
import { replay } from "./support/conversation.ts";
import { RELEASES, ROOT } from "./support/releases.ts";
import { keysAndWordsOf, unusedKeys } from "./support/schema-keys.ts";
import { served } from "./support/served.ts";

describe.each(RELEASES)("$name", (release) => {
  const inFolder = (folder) =>
    readdirSync(release.path("projects/full", folder))
      .filter((name) => name.endsWith(".json"))
      .map((name) => `${folder}/${name}`);

  describe.each([
    ["waxwing.schema.json", ["waxwing.json"]],
    ["agent.schema.json", inFolder("agents")],
    ["flag.schema.json", inFolder("flags")],
  ])("%s", (name, files) => {
    const schema = release.json(`schemas/${name}`);

    test("the recorded project uses every key", () => {
      const documents = files.map((file) => parse(release.text(`projects/full/${file}`)));
      expect(unusedKeys(schema, documents)).toEqual([]);
    });

    test("today's has every key, and every word that a key could hold", () => {
      const today = keysAndWordsOf(JSON.parse(readFileSync(join(ROOT, "dist/schema", name), "utf8")));
      expect([...keysAndWordsOf(schema)].filter((line) => !today.has(line))).toEqual([]);
    });
  });

  test("definitions, revisions, hooks and lazy files are read as before, and can be edited", async () => {
    expect(await replay(await served(release), release.json("conversations/files.json"))).toEqual([]);
  });
});
