import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { PAGES, ROOT, read, withoutCodeBlocks } from "./pages.ts";

const proseOf = (page: string) => withoutCodeBlocks(read(page));

const headingsOf = (page: string) => proseOf(page).match(/^#+ .*/gm) ?? [];

/** As GitHub makes it: lower case, without punctuation, and with a dash for each space. */
const anchorOf = (heading: string) =>
  heading
    .replace(/^#+ /, "")
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");

/** The relative links and images of some text on a page, with their paths from the root. */
function linksIn(markdown: string, page: string) {
  return [...markdown.matchAll(/\]\((?![a-z]+:)([^)#]*)(?:#([^)]*))?\)/g)].map(([written, path, anchor]) => ({
    written,
    path: path ? posix.join(posix.dirname(page), path) : page,
    anchor,
  }));
}

test.each(["README.md", "CONTRIBUTING.md", ...PAGES])("the links of %s lead somewhere", (page) => {
  const broken = linksIn(proseOf(page), page).filter(({ path, anchor }) => {
    if (!existsSync(join(ROOT, path))) return true;
    return anchor !== undefined && !headingsOf(path).map(anchorOf).includes(anchor);
  });
  expect(broken.map(({ written }) => written)).toEqual([]);
});

test("every page is in the README's manual", () => {
  const [, manual = ""] = proseOf("README.md").split("\n## Manual\n");
  const listed = linksIn(manual, "README.md").map(({ path }) => path);
  expect(PAGES.filter((page) => !listed.includes(page))).toEqual([]);
});

test("every page for users opens with an example", () => {
  const forUsers = PAGES.filter((page) => page !== "docs/architecture.md");
  expect(forUsers.filter((page) => !headingsOf(page)[1]?.startsWith("## Example: "))).toEqual([]);
});
