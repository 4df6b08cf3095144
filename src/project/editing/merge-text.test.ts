import fc from "fast-check";
import { parse } from "jsonc-parser";
import { expect, test } from "vitest";
import { mergeText } from "./merge-text.ts";

const TEXT = `// Top
{
  "status": "running", // or paused
  "old": 1,
  // The first is the control.
  "choices": [
    { "code": "A" }, // keep
    /* second */ { "code": "B", "name": "x" }
  ],
  "tags": ["c-wa", "c-qa"],
  "conds": [ /* none */ ] // all visitors
}
`;

test("only what changed is rewritten", () => {
  const value = {
    status: "paused",
    choices: [{ code: "A" }, { code: "B", name: "y", weight: 2 }, { code: "C" }],
    tags: ["c-wa"],
    conds: [],
    goal: "g",
  };
  expect(mergeText(TEXT, value)).toBe(`// Top
{
  "status": "paused", // or paused
  // The first is the control.
  "choices": [
    { "code": "A" }, // keep
    /* second */ { "code": "B", "name": "y", "weight": 2 },
    { "code": "C" }
  ],
  "tags": ["c-wa"],
  "conds": [ /* none */ ], // all visitors
  "goal": "g"
}
`);
  expect(mergeText(TEXT.replaceAll("\n", "\r\n"), parse(TEXT))).toBe(TEXT.replaceAll("\n", "\r\n"));
});

test("any value merged into any commented text reads back as that value", () => {
  const key = fc.constantFrom("a", "b", "code", "//");
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(1, null, "x", "/*,"),
      fc.array(tie("value"), { maxLength: 3 }),
      fc.dictionary(key, tie("value"), { maxKeys: 3 }),
    ),
  }));
  const gaps = fc.infiniteStream(fc.constantFrom("", " ", "\n  ", " // c,\n", "/* ,\n */"));
  fc.assert(
    fc.property(value, value, gaps, (before, after, gap) => {
      const text = JSON.stringify([before]).replace(
        /"[^"]*"|[^"\w]|\w+/g,
        (token) => token + gap.next().value,
      );
      const errors = [];
      expect(parse(mergeText(text, [after]), errors, { allowTrailingComma: true })).toEqual([after]);
      expect(errors).toEqual([]);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
