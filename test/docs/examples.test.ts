// A `jsonc` block in the manual is part of a project, and its first line says which part:
//
//   // agents/a-price.json                            the whole file
//   // In waxwing.json                                some keys of that file
//   // In the change set of agents/a-headline.json    some keys of its first change set
//
// Each page starts from the project that `waxwing init` writes, and its blocks are added in turn.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type ParseError, parse } from "jsonc-parser";
import { afterEach, expect, test, vi } from "vitest";
import { program } from "../../src/cli/program.ts";
import { tempFolder, writeFiles } from "../projects.ts";
import { codeBlocksOf, PAGES, read } from "./pages.ts";

const PLACE = /^\/\/ (In )?(the change set of )?(\S+\.json)\n/;

const waxwing = (...args: string[]) => program.parseAsync(args, { from: "user" });

function parseStrictly(text: string) {
  const errors: ParseError[] = [];
  const value = parse(text, errors, { allowTrailingComma: true });
  expect(errors, text).toEqual([]);
  return value;
}

function addToProject(dir: string, code: string) {
  const place = PLACE.exec(code);
  if (!place) throw new Error(`This block does not say where it goes:\n${code}`);
  const [, isPart, isInChangeSet, file = ""] = place;
  if (!isPart) return writeFiles(dir, { [file]: code });

  const whole = parseStrictly(readFileSync(join(dir, file), "utf8"));
  const target = isInChangeSet ? whole.diagram.items[0].items[0].items[0] : whole;
  Object.assign(target, parseStrictly(`{${code}}`));
  return writeFiles(dir, { [file]: whole });
}

afterEach(() => vi.restoreAllMocks());

const pages = PAGES.map((page) => ({ page, blocks: codeBlocksOf(read(page)) }));

test.each(pages.filter(({ blocks }) => blocks.some(({ info }) => info === "jsonc")))(
  "the examples of $page pass waxwing check",
  async ({ blocks }) => {
    const printed = vi.spyOn(console, "log").mockImplementation(() => {});
    const dir = tempFolder();
    await waxwing("init", dir);
    for (const { info, code } of blocks) {
      // A block such as "csv staff.csv" is a file that a later one needs.
      const [language, file] = info.split(" ");
      if (file) writeFiles(dir, { [file]: code });
      if (language !== "jsonc") continue;
      addToProject(dir, code);
      printed.mockClear();
      await waxwing("check", dir);
      expect(printed).toHaveBeenCalledWith(expect.stringContaining("No mistakes"));
    }
  },
);

test("the requests and answers in the manual are JSON", () => {
  const samples = pages.flatMap(({ blocks }) => blocks.filter(({ info }) => info === "json"));
  for (const { code } of samples) expect(() => JSON.parse(code), code).not.toThrow();
});
