import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { emptyDatabase } from "../../../test/collector.ts";
import { addDays, DAY_MS } from "../../base/time.ts";
import { RunningCounts } from "../stats/counts.ts";
import { toMoves } from "../stats/evidence.ts";
import { underRules } from "./goal-rules.ts";
import { openStore } from "./open.ts";
import { tally } from "./tally.ts";

const QUERY = { dataset: "production" };
const dayAt = (days) => addDays("2026-01-01", days);
const stamp = (vid, id, days) => ({ ...QUERY, vid, id: `e${id}`, ts: days * DAY_MS + id, day: dayAt(days) });
const selection = (vid, days) => ({
  ...stamp(vid, 0, days),
  kind: "selection",
  agent: "a",
  choice: "B",
  policy: "r",
  traits: "",
  split: "",
});
const reached = (vid, id, days, value) => ({
  ...stamp(vid, id, days),
  goal: "g",
  value,
  agents: ["a"],
  vouched: false,
  order: "",
});

const VISITORS = fc.sample(
  fc.record({
    day: fc.nat(3),
    orders: fc.array(fc.tuple(fc.nat(8), fc.integer({ min: -50, max: 300 })), { maxLength: 5 }),
  }),
  { numRuns: 700, seed: 15 },
);

const eventsUnder = (goal) =>
  VISITORS.map(({ day, orders }, index) => [
    selection(`v${index}`, day),
    ...orders.map(([days, value], position) =>
      underRules(goal, reached(`v${index}`, position + 1, days, value)),
    ),
  ]);

async function storeWith(...rounds) {
  const store = await openStore(".", await emptyDatabase());
  onTestFinished(store.close);
  for (const events of rounds) await store.add(events);
  return store;
}

/** The goal's sums at the end of a day. */
async function sumsOn(store, day) {
  const moves = toMoves(await store.lateTotals(QUERY, "day"), await store.lateTotals(QUERY, "reached"));
  const rows = [...(await store.totals({ ...QUERY, by: ["day"] })), ...moves];
  return new RunningCounts().add(rows.filter((row) => row.day <= dayAt(day))).counts.sums("g");
}

const OLD = { code: "g", limit: 1, value: { max: 100 } };
const NEW = { code: "g", limit: 3, windowDays: 5, value: { cap: 200 } };

test("the counts of any earlier day are those of the events up to it, in whatever order they came", async () => {
  const visitors = eventsUnder(NEW);
  const store = await storeWith(
    ...[3, 0, 5, 1, 4, 2].map((position) => visitors.flatMap((events) => events[position] ?? [])),
  );
  for (const day of [0, 2, 4, 8]) {
    const rows = visitors.flatMap((events) => tally(events.filter((event) => event.day <= dayAt(day))));
    expect(await sumsOn(store, day)).toEqual(new RunningCounts().add(rows).counts.sums("g"));
  }
});

test("a recount gives what the new rules would have counted, and can be undone", async () => {
  const [store, old, fresh] = [
    await storeWith(eventsUnder(OLD).flat()),
    await storeWith(eventsUnder(OLD).flat()),
    await storeWith(eventsUnder(NEW).flat()),
  ];
  const countsOf = async (each) => [
    (await each.totals(QUERY)).filter(({ count }) => count),
    await sumsOn(each, 3),
  ];
  expect(await countsOf(store)).not.toEqual(await countsOf(fresh));
  await store.recount({ goals: [NEW] });
  expect(await countsOf(store)).toEqual(await countsOf(fresh));
  expect(await store.recount({ goals: [NEW] })).toBe(0);
  await store.recount({ goals: [OLD] });
  expect(await countsOf(store)).toEqual(await countsOf(old));
});

test("a goal from an earlier format counts on its visitor's first day, until a recount dates it", async () => {
  const first = { ...reached("v", 1, 2, 10), kind: "goal", limit: 3 };
  const store = await storeWith([selection("v", 0), first], [underRules(NEW, reached("v", 2, 4, 20))]);
  const values = async () => Promise.all([0, 2, 4].map(async (day) => (await sumsOn(store, day)).value));
  expect(await values()).toEqual([10, 10, 30]);
  await store.recount({ goals: [NEW] });
  expect(await values()).toEqual([0, 10, 30]);
});

test("a recount leaves the counts of visitors whose events are gone", async () => {
  const store = await storeWith([selection("v", 0), underRules(OLD, reached("v", 1, 0, 50))]);
  await store.erase("v");
  await store.recount({ goals: [{ ...NEW, value: { cap: 10 } }] });
  expect(await sumsOn(store, 0)).toMatchObject({ count: 1, value: 50 });
});
