import { expect, test } from "vitest";
import { refusalOf } from "../../../test/refusals.ts";
import { goalReader } from "./goal-events.ts";

const readGoal = goalReader({
  agents: [{ code: "page" }, { code: "other" }, { code: "secret", serverOnly: true }],
  settings: {
    goals: [
      { code: "click", limit: 1 },
      { code: "buy", limit: 3, value: { min: 0, max: 100 }, agents: ["page"] },
    ],
  },
});

const read = (event) => readGoal(event, { dataset: "qa", vid: "v", id: "e", ts: 5000, day: "2025-06-01" });

test.each([
  [{ g: "click" }, { agents: ["page", "other", "secret"], vouched: false, ts: 5000 }],
  [
    { g: "click", sels: { other: "B", gone: "A" } },
    { agents: ["other"], vouched: true, ts: 5000 },
  ],
  [
    { g: "click", to: ["other"] },
    { agents: ["other"], vouched: false, ts: 4999 },
  ],
  [{ g: "click", to: ["*"] }, { agents: ["secret"] }],
  [
    { g: "buy", sels: { page: "A", other: "B" } },
    { agents: ["page"], limit: 3 },
  ],
])("%j credits %j", (event, credited) => {
  expect(read(event)).toMatchObject(credited);
});

test("a goal is worth 1 unless it takes values, and then nothing without one", () => {
  const events = [{ g: "click", v: 500 }, { g: "buy" }, { g: "buy", v: 0 }, { g: "buy", v: 100 }];
  expect(events.map((event) => read(event).value)).toEqual([1, 0, 0, 100]);
});

test.each([-1, 101])("a value of %d is left out, with its order and agents", (v) => {
  const leftOut = { kind: "left-out", reason: "range", value: v, order: "7", agents: ["page"] };
  expect(read({ g: "buy", v, order: 7 })).toMatchObject(leftOut);
});

test.each([
  [{ g: "a b" }, 'malformed: "g" must be a code'],
  [{ g: "buy", v: "5" }, 'malformed: "v" must be a number'],
  [{ g: "click", v: 2e12 }, 'malformed: "v" must be a number'],
  [{ g: "buy", sels: [] }, 'malformed: "sels" must be an object'],
  [{ g: "buy", to: "page" }, 'malformed: "to" must be a list'],
  [{ g: "new" }, 'unknown-code: unknown goal "new"'],
])("%j is %s", (event, refusal) => {
  expect(refusalOf(() => read(event))).toContain(refusal);
});
