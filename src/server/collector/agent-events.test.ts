import { expect, test } from "vitest";
import { refusalOf } from "../../../test/refusals.ts";
import { SplitHistory, UNKNOWN_SPLIT } from "../../results/stats/splits.ts";
import { agentEventReader } from "./agent-events.ts";

const weighted = (a, b) => [
  {
    code: "hero",
    choices: [
      { code: "A", weight: a },
      { code: "B", weight: b },
    ],
  },
];
const history = new SplitHistory();
history.notice(weighted(9, 1));
history.notice(weighted(1, 1));
const readAgentEvent = agentEventReader(weighted(1, 1), history);

const STAMP = { dataset: "qa", vid: "v", id: "e", ts: 5000, day: "2025-06-01" };
const PRESENT = "A:5000,B:5000";

const read = (event) => readAgentEvent({ a: "hero", c: "B", ...event }, STAMP, "plan:pro");

test("a selection is random, under the present weights, unless it says otherwise", () => {
  expect(read({})).toEqual({
    ...STAMP,
    kind: "selection",
    agent: "hero",
    choice: "B",
    policy: "r",
    traits: "plan:pro",
    split: PRESENT,
  });
});

test.each([
  ["the present weights", { w: [5000, 10_000] }, PRESENT],
  ["earlier weights", { p: "s", w: [9000, 10_000] }, "A:9000,B:1000"],
  ["weights that the agent never had", { w: [1, 10_000] }, PRESENT],
  ["weights that are not numbers", { w: ["9000", "10000"] }, PRESENT],
  ["only some of the choices", { w: [] }, UNKNOWN_SPLIT],
  ["a fixed rule", { p: "f", w: [9000, 10_000] }, ""],
])("the split of a selection by %s", (_, event, split) => {
  expect(read(event).split).toBe(split);
});

test("an error's message is cut short and loses its control characters", () => {
  expect(read({ err: "a\u001b\nb" })).toEqual({
    ...STAMP,
    kind: "error",
    agent: "hero",
    choice: "B",
    message: "a b",
  });
  expect(read({ err: "x".repeat(600) }).message).toHaveLength(500);
  expect(read({ err: "" }).kind).toBe("error");
});

test.each([
  [{ c: undefined }, 'malformed: "c" must be a code'],
  [{ p: "z" }, 'malformed: "p" must be one of r, s, f, a, p, x, b'],
  [{ a: "new", err: null }, 'malformed: "err" must be text'],
  [{ a: "new" }, 'unknown-code: unknown agent "new"'],
  [{ c: "C", err: "failed" }, 'unknown-code: unknown choice "C" of "hero"'],
])("%j is %s", (event, refusal) => {
  expect(refusalOf(() => read(event))).toContain(refusal);
});
