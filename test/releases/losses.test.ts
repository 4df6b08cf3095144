// The other tests here are only as strict as this comparison.
import { expect, test } from "vitest";
import { losses } from "./support/losses.ts";

const verdict = { outcome: "winner", sentence: "B wins.", choice: "B" };
const old = { visitors: 3, pValue: 0.2, verdict, days: [{ count: 1 }] };

test.each([
  ["a new field", { added: 1, days: [{ count: 1, added: 2 }] }],
  ["other statistics", { pValue: 0.9 }],
  ["another verdict", { verdict: { outcome: "no-difference", sentence: "They are alike." } }],
])("%s is no loss", (_name, changes) => {
  expect(losses(old, { ...old, ...changes }, "counts")).toEqual([]);
});

test.each([
  [{ visitors: 4 }, "counts", ".visitors was 3, and is 4"],
  [{ pValue: undefined }, "counts", ".pValue is gone"],
  [{ pValue: "0.2" }, "counts", '.pValue was 0.2, and is "0.2"'],
  [{ verdict: { outcome: "winner" } }, "counts", ".verdict.sentence is gone"],
  [{ days: [{ count: 1 }, { count: 1 }] }, "counts", ".days had 1 items, and has 2"],
  [{ pValue: 0.9 }, "values", ".pValue was 0.2, and is 0.9"],
  [{ visitors: 4, days: [{ total: 1 }] }, "shape", ".days[].count is gone"],
  [{ days: [] }, "shape", '.days was [{"count":1}], and is []'],
])("%j is a loss of %s", (changes, pin, loss) => {
  expect(losses(old, { ...old, ...changes }, pin)).toEqual([loss]);
});
