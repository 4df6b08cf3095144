import { expect, test } from "vitest";
import { refusalOf } from "../../../test/refusals.ts";
import { readEnvelope } from "./envelope.ts";

const NOW = Date.UTC(2025, 5, 1);

const read = (fields, declared = []) =>
  readEnvelope({ v: 1, vid: "visitor", events: [], ...fields }, new Set(declared), NOW);

test("QA batches go to a data set of their own", () => {
  expect([true, false, null].map((qa) => read({ qa }).dataset)).toEqual(["qa", "production", "production"]);
});

test("only declared traits are kept, once each and in order", () => {
  const traits = ["plan:pro", "cust/age:old", "made:up", 7, "plan:pro"];
  expect(read({ traits }, ["plan:pro", "age:old"]).traits).toBe("age:old,plan:pro");
});

test("too long a list of traits is cut between two traits", () => {
  const traits = Array.from({ length: 20 }, (_, index) => `t${index + 10}:${"x".repeat(95)}`);
  expect(read({ traits }, traits).traits).toBe(traits.slice(0, 10).join());
});

test("a clock is corrected only when it is more than ten seconds off", () => {
  const sent = [undefined, NOW - 10_000, NOW - 10_001, NOW + 60_000];
  expect(sent.map((time) => read({ sent: time }).clockOffset)).toEqual([0, 0, 10_001, -60_000]);
});

test.each([
  [{ v: 2 }, '"v" must be 1'],
  [{ vid: "a\nb" }, '"vid" must be text'],
  [{ events: {} }, '"events" must be a list of at most 2000'],
  [{ qa: "yes" }, '"qa" must be true or false'],
  [{ traits: Array(101).fill("a:b") }, '"traits" must be a list of at most 100'],
  [{ sent: "now" }, '"sent" must be a time'],
])("malformed envelope %#", (fields, cause) => {
  expect(refusalOf(() => read(fields))).toContain(`malformed: ${cause}`);
});
