import fc from "fast-check";
import { expect, test } from "vitest";
import { LINE_BREAK, placeOf } from "../../../../src/core/text-edits.ts";
import { splice } from "../../../actions/splice.ts";
import { actionFor, withText } from "./text-action.ts";
import { toEdits } from "./to-edits.ts";
import { textIn } from "./typed.ts";
import { backToOwners } from "./typed-over.ts";

const piece = (raw) => ({ raw, shown: raw.replace(/\s+/g, " "), lead: 0 });
const characters = (text, format = {}) => text.split("").map((unit) => ({ text: unit, ...format }));
const editsFor = (texts, typed) =>
  toEdits(
    texts.map(piece),
    typed.map((text) => characters(text)),
  );
const applied = (texts, edits) =>
  splice(
    texts,
    edits.map((edit) => [...placeOf(edit), [edit.text]]),
  )?.map((parts) => parts.join(""));

test.each([
  [["Mug", "$20.00", " $18.00"], ["Mug", "$20.00", " $15.00"], [{ find: "18.00", text: "15.00" }]],
  [["Be", LINE_BREAK, "here"], ["Be", LINE_BREAK, "here!"], [{ at: "end", text: "!" }]],
  [["Be", LINE_BREAK, "here"], ["Be", "", "here"], [{ find: "\n", text: "" }]],
  [["a cat, a category, a cat"], ["a cat, a category, a dog"], [{ find: "cat", skip: 1, text: "dog" }]],
  [["今日は晴れです"], ["今日は雨です"], [{ find: "晴れ", text: "雨" }]],
])("%j typed as %j", (texts, typed, edits) => {
  expect(editsFor(texts, typed)).toEqual(edits);
});

test.each([
  [["You have 3 items"], ["You have 3 new items"], ["You have 12 items"], "You have 12 new items"],
  [["You have 3 items"], ["You have only 3 items"], ["You have 12 items"], "You have only 12 items"],
  [
    ["Left: ", "3", " ", "today"],
    ["Left: ", "3 seats", " ", "today"],
    ["Left: ", "2", " ", "today"],
    "Left: 2 seats today",
  ],
  [["Left: 3 ", "today"], ["Left: 3 seats ", "today"], ["Left: 2 ", "today"], "Left: 2 seats today"],
  [["Hello, Ann"], ["Welcome back, Ann!"], ["Hello, Bo"], "Welcome back, Bo!"],
])("an edit of %j to %j holds when the page writes %j", (texts, typed, later, result) => {
  expect(applied(later, editsFor(texts, typed)).join("")).toBe(result);
});

test("if the words of one edit are gone, none applies", () => {
  const edits = editsFor(["Was $20 and is now $18.50"], ["Cost $20 and is now $15"]);
  expect(applied(["Was $20 and is now $118.50"], edits)).toBeUndefined();
});

test("formats become HTML, in which text stays text", () => {
  const typed = [...characters("Get "), ...characters("<1 & 2>", { bold: true, href: '/a?b="' })];
  expect(toEdits([piece("Get it")], [typed])).toEqual([
    { find: "it", html: '<a href="/a?b=&quot;"><b>&lt;1 &amp; 2&gt;</b></a>' },
  ]);
});

test("whatever is typed, the edits turn the page's text into it", () => {
  const bit = fc.constantFrom(
    ..."a an and 1 18 . , 5 $ ( * \\ é 日 本 😀 ' - _ /".split(" "),
    " ",
    " ",
    " ",
    "\n  ",
  );
  const text = fc.array(bit, { maxLength: 9 }).map((bits) => bits.join(""));
  const collapse = (texts) => texts.map((each) => each.replace(/\s+/g, " "));
  const pairs = fc.array(
    fc.tuple(
      text.filter((each) => each.trim()),
      text,
      fc.nat(9),
      fc.nat(3),
    ),
    { minLength: 1, maxLength: 3 },
  );
  fc.assert(
    fc.property(pairs, (all) => {
      const texts = all.map(([raw]) => raw);
      const typed = collapse(
        all.map(([raw, added, at, cut]) => [...piece(raw).shown].toSpliced(at, cut, added).join("")),
      );
      expect(collapse(applied(texts, editsFor(texts, typed)))).toEqual(typed);
    }),
    { seed: 17, numRuns: 3000 },
  );
});

test.each([
  [["Hello, ", "stranger", "!"], "Welcome, stranger!", ["Welcome, ", "stranger", "!"]],
  [["Count ", "0"], "Items: 0 now", ["Items: ", "0 now"]],
  [
    ["Ends in ", "5", " days, ", "see terms"],
    "Only 5 left: see terms",
    ["Only ", "5", " left: ", "see terms"],
  ],
  [["See ", "terms"], "Nothing alike", ["Nothing alike", ""]],
])("%j typed over with %j keeps the words that are still there", (texts, text, shared) => {
  const typed = texts.map((_, index) => characters(index ? "" : text));
  expect(backToOwners(texts.map(piece), typed).map(textIn)).toEqual(shared);
});

test.each([
  ["Good coffee", true, "wa-set-text"],
  ["Add to cart", false, "wa-edit-text"],
  ["Total 40", true, "wa-edit-text"],
])("rewriting %j, prose: %s, is a %s", (was, isProse, module) => {
  expect(actionFor([piece(was)], [characters("Other")], isProse).module).toBe(module);
});

test("an element has one text at each width", () => {
  const rewrite = (actions, text, earlier, widths) =>
    withText(actions, {
      isOwn: () => true,
      isEarlier: (action) => action.text === earlier,
      widths,
      action: { text },
    });
  const split = rewrite([{ text: "all" }], "small", "all", ["phone"]);
  expect(rewrite(split, "large", "all")).toEqual([
    { text: "small", widths: ["phone"] },
    { text: "large", widths: ["tablet", "desktop"] },
  ]);
});

test("a wa-set-text that is edited stays one, and goes once the page's own text is typed", () => {
  const retyped = (text) => actionFor([piece("Good coffee")], [characters(text)], false, true);
  expect([retyped("Better coffee")?.module, retyped("Good coffee")]).toEqual(["wa-set-text", undefined]);
});
