import { expect, test } from "vitest";
import { messagesIn, messagesInFile, sourceFilesIn } from "./messages-in-source.ts";
import { read } from "./pages.ts";

/** What runs in a page, and what answers one. */
const FOLDERS = [
  "snippet",
  "src/core/runtime",
  "src/core/flags",
  "src/server/access",
  "src/server/collector",
  "src/server/http",
  "src/server/runtime",
  "src/qa/dev",
];

/** Text of three words or more that tells nobody of anything: labels, samples and selectors. */
const NOT_MESSAGES = new Set([
  "Copy of ",
  "Copy preview link",
  "info",
  "warning",
  "Edited in the visual editor",
  "input, textarea, select",
]);

/** The editor's controls. What it has to tell goes through `say`, or comes from these two. */
const EDITOR_CONTROLS = /^snippet\/tools\/editor\/(?!session\/|changes\/on-page)/;

const filesWith = (folder: string, pattern: RegExp) =>
  sourceFilesIn(folder).filter((path) => pattern.test(read(path)));

const FILES = [
  ...FOLDERS.flatMap(sourceFilesIn),
  // The answers to requests that no route handled, and the notices that the dashboard sends to the editor.
  ...filesWith("src/server", /\.(notFound\(\(|onError\()/),
  ...["connection", "edits", "session", "use-editor"].map((name) => `src/dashboard/editor/${name}.ts`),
];

const found = await Promise.all(
  FILES.map(async (file) =>
    (await messagesInFile(file, EDITOR_CONTROLS.test(file))).map((parts) => ({ file, parts })),
  ),
);
const messages = found.flat().filter(({ parts }) => !NOT_MESSAGES.has(parts.join("")));
const lines = read("docs/troubleshooting.md").split("\n");

function hasInOrder(line: string, parts: string[]) {
  let position = 0;
  for (const part of parts.map((text) => text.trim())) {
    const start = line.indexOf(part, position);
    if (start < 0) return false;
    position = start + part.length;
  }
  return true;
}

test("every message that a site can see is on the troubleshooting page", () => {
  const missing = messages
    .filter(({ parts }) => !lines.some((line) => hasInOrder(line, parts)))
    .map(({ file, parts }) => `${file}: ${parts.join("<…>")}`);
  expect(missing, "Add these to docs/troubleshooting.md, or a label to NOT_MESSAGES").toEqual([]);
});

test("every message on the troubleshooting page is still in the source", () => {
  const source = FILES.map(read).join("\n");
  const listed = lines.flatMap((line) => /^\| `([^`]+)`/.exec(line)?.[1] ?? []);
  const wordsOf = (message: string) => message.replace(/<[^>]*>/g, " ").match(/[a-z]{3,}/gi) ?? [];
  // Short ones, such as "Showing B", are not found as messages, so their words are looked for.
  const isKnown = (message: string) =>
    wordsOf(message).length < 3
      ? wordsOf(message).every((word) => source.includes(word))
      : messages.some(({ parts }) => parts.join("").length > 12 && hasInOrder(message, parts));
  expect(listed.length).toBeGreaterThan(100);
  expect(listed.filter((message) => !isKnown(message))).toEqual([]);
});

test.each([
  ["reportError(run, `Lost ${name}`)", [["Lost ", ""]]],
  ['throw new Refusal("too old", "out-of-range")', [["too old"]]],
  ['console.warn("Oops")', [["Oops"]]],
  ['throw new RangeError("Too far")', [["Too far"]]],
  ['const reason = (late: boolean) => (late ? "it came too late" : "")', [["it came too late"]]],
  ['// This is a comment\nlisten("click", () => query("main h1"))', []],
])("the messages of %s are found", async (source, expected) => {
  expect(await messagesIn(source)).toEqual(expected);
});
