import fc from "fast-check";
import { expect, test } from "vitest";
import { batch, collector, crowd, selection, TWO_WEEKS } from "../../test/collector.ts";
import { openDatabase } from "../results/store/open.ts";

const SHOP = {
  rates: { JPY: 0.007 },
  goals: [{ code: "buy", limit: 2, value: { min: 1, max: 2000, currency: "USD" } }, { code: "once" }],
};
const NO_PROBLEMS = { missing: 0, unreadable: 0, noRate: 0 };
const sels = { "a-test": "B" };

const buy = (fields) => ({ g: "buy", sels, ...fields });
const left = (id, fields) => ({ id, ts: Date.now(), left: "buy", sels, ...fields });
const goalOf = async ({ choices }, goal = "buy") => (await choices()).B.goals[goal];
const answerTo = async ({ post }, body) => (await post(body)).json();

/** One visitor of B for each goal. */
const oneEach = (goals) => goals.map((goal, index) => batch(`v${index}`, [selection("B"), buy(goal)]));

test("amounts are read and converted, and the range applies to the result", async () => {
  const server = await collector(SHOP);
  await server.post(oneEach([{ v: 15000, vc: "JPY" }, { amount: "$1,299.00" }, { amount: "¥1,000,000" }]));
  expect(await goalOf(server)).toMatchObject({
    count: 2,
    value: 1404,
    problems: NO_PROBLEMS,
    leftOut: { range: 1 },
  });
});

test("a conversion without a usable amount counts, adds no value, and is a problem", async () => {
  const server = await collector(SHOP);
  const goals = [
    {},
    { v: null, order: {} },
    { amount: "1,299" },
    { amount: [1] },
    { amount: "\0\ud800" },
    { v: 5, vc: "GBP" },
  ];
  expect(await answerTo(server, oneEach([...goals, { v: 10 }]))).toMatchObject({
    accepted: 14,
    rejected: [],
  });
  expect(await goalOf(server)).toMatchObject({
    converted: 7,
    value: 10,
    problems: { missing: 2, unreadable: 3, noRate: 1 },
  });
  expect((await server.choices()).A.goals.buy.problems).toEqual(NO_PROBLEMS);
});

test("a few lacking amounts warn, and many block a verdict on that goal", async () => {
  const server = await collector(SHOP);
  const resultOf = async (query) => (await server.report(query))["a-test"];
  await crowd(server, "A", 300, 100, { ...TWO_WEEKS, goal: { g: "buy", v: 10 } });
  await crowd(server, "B", 280, 38, { ...TWO_WEEKS, goal: { g: "buy", v: 10 } });
  await crowd(server, "B", 2, 2, { goal: { g: "buy", v: 10, vc: "EUR" } });
  expect(await resultOf()).toMatchObject({
    health: [{ check: "amounts", blocking: false, message: expect.stringMatching(/2 of 40 in B.*"rates"/) }],
    verdict: { outcome: "loser" },
  });
  await crowd(server, "B", 18, 18, { goal: { g: "buy" } });
  expect(await resultOf()).toMatchObject({
    health: [{ blocking: true, message: expect.stringContaining("may mislead") }],
    verdict: { outcome: "untrusted", sentence: expect.stringContaining("amount") },
  });
  expect((await resultOf({ goal: "once" })).verdict.outcome).toBe("unknown");
});

test("an order counts once for a visitor and goal, also after a restart and from another sender", async () => {
  const first = await collector(SHOP);
  const ordered = [selection("B"), buy({ v: 10, order: 1001 }), { g: "once", order: 1001 }];
  await first.post([batch("v", ordered), batch("other", ordered)]);
  const server = await collector(SHOP, { db: first.db });
  const later = (id, event) => ({ id, ts: Date.now(), ...event });
  const repeats = [
    later("reload", buy({ v: 10, order: " 1001 " })),
    later("pixel", { g: "buy", amount: "10.00", vc: "USD", order: "1001", to: ["a-test"] }),
    later("next", buy({ v: 5, order: "1002" })),
    later("reload-next", buy({ v: 5, order: "1002" })),
  ];
  await server.post(batch("v", repeats, { leftOut: [left("again", { v: 10, order: "1001" })] }));
  expect(await goalOf(server)).toMatchObject({ count: 3, value: 25, leftOut: { limit: 0, range: 0 } });
  expect((await goalOf(server, "once")).count).toBe(2);
});

test("an order is worth what its best copy says, and keeps its place under the limit", async () => {
  const server = await collector(SHOP);
  const orders = [
    { amount: "Free?", order: "1" },
    { v: 20, order: "2" },
    { v: 40, order: "3" },
    { v: 10, order: "1" },
  ];
  await server.post(batch("v", [selection("B"), ...orders.map(buy)]));
  expect(await goalOf(server)).toMatchObject({
    count: 2,
    value: 30,
    problems: NO_PROBLEMS,
    leftOut: { limit: 1 },
  });
});

test("an order from before the selection is not credited when its page is opened again", async () => {
  const server = await collector(SHOP);
  const sentAgo = (ms, order) => ({ g: "buy", v: 10, order, to: ["a-test"], ts: Date.now() - ms });
  await server.post([
    batch("old", [sentAgo(60_000, "1"), selection("B"), buy({ v: 10, order: "1" })]),
    batch("slow clock", [sentAgo(5000, "2"), selection("B"), buy({ v: 7, order: "2" })]),
  ]);
  expect(await goalOf(server)).toMatchObject({ count: 1, value: 7 });
});

test("goals that were left out are counted by their reason, and change no other figure", async () => {
  const server = await collector(SHOP);
  const leftOut = [
    left("l1", { v: 10 }),
    left("l2", { v: 5000 }),
    left("l3", { sels: {} }),
    left("l4", { left: "once" }),
  ];
  expect(await answerTo(server, batch("v", [], { leftOut }))).toEqual({
    status: 200,
    accepted: 4,
    rejected: [],
  });
  await server.post(batch("v", [selection("B")], { leftOut }));
  expect(await goalOf(server)).toMatchObject({
    converted: 0,
    count: 0,
    value: 0,
    leftOut: { limit: 1, range: 1 },
  });

  const goals = [5000, 1, 2, 4].map((v) => buy({ v }));
  expect(await answerTo(server, batch("w", [selection("B"), ...goals]))).toMatchObject({
    accepted: 4,
    rejected: [{ at: "events[1]", cause: 'the value 5000 is outside the range of "buy"' }],
  });
  expect(await goalOf(server)).toMatchObject({
    converted: 1,
    count: 2,
    value: 3,
    leftOut: { limit: 2, range: 2 },
  });
  expect(await goalOf(server, "once")).toMatchObject({ count: 0, leftOut: { limit: 1 } });
  expect(await server.store.erase("v")).toBe(5);
});

test("a bad list of left-out goals costs no event", async () => {
  const server = await collector(SHOP);
  const { accepted, rejected } = await answerTo(server, [
    batch("v", [selection("B")], { leftOut: "buy" }),
    batch("w", [selection("B")], {
      leftOut: [null, { ...buy({ v: 5 }), id: "g", ts: Date.now() }, left("l")],
    }),
  ]);
  expect([accepted, rejected.map(({ at }) => at)]).toEqual([
    3,
    ["[0].leftOut", "[1].leftOut[0]", "[1].leftOut[1]"],
  ]);
});

test.each([
  ["left out", (id) => ({ leftOut: left(id, { left: "once" }) }), 500],
  ["past the limit", (id) => ({ events: { id, ts: Date.now(), g: "once" } }), 500],
  ["repeats of an order", (id) => ({ events: { id, ts: Date.now(), g: "once", order: "1" } }), 0],
])("goals that are %s are bounded, and leave room for those that count", async (_, eventFor, noted) => {
  const server = await collector(SHOP);
  await server.post(batch("v", [selection("B"), { g: "once", order: "1" }]));
  const [list] = Object.keys(eventFor(""));
  let answer = null;
  for (const round of [1, 2, 3]) {
    const events = Array.from({ length: 900 }, (_, index) => eventFor(`${round}-${index}`)[list]);
    answer = await answerTo(server, batch("v", [], { [list]: events }));
  }
  expect([answer.accepted, answer.rejected[0].cause]).toEqual([
    0,
    "its visitor has 500 goals already that do not count",
  ]);
  await server.post(batch("v", [buy({ id: "real", v: 10 })]));
  expect((await goalOf(server)).value).toBe(10);
  expect(await goalOf(server, "once")).toMatchObject({ count: 1, leftOut: { limit: noted } });
  expect(await server.store.erase("v")).toBe(503);
});

test("goals that the first format stored past their limit never make a count negative", async () => {
  const server = await collector(SHOP);
  await server.post(batch("v", [selection("B"), { g: "once" }]));
  const database = await openDatabase(server.db);
  const detail = '["goal","2026-01-01","once",1,1,["a-test"],false]';
  const row = { vid: "v", dataset: "production", id: "old", ts: Date.now(), detail };
  await database.db.insertInto("events").values(row).execute();
  await database.db.destroy();
  // An earlier selection takes the visitor's whole tally from B to A.
  await server.post(batch("v", [{ ...selection("A"), id: "earlier", ts: Date.now() - 5000 }]));
  expect(await goalOf(server, "once")).toMatchObject({ count: 0, leftOut: { limit: 0 } });
});

test("the figures depend on the set of events, and not on their order", async () => {
  const server = await collector(SHOP);
  const goal = fc.record({
    field: fc.constantFrom("g", "g", "left"),
    order: fc.constantFrom(undefined, "1", "2", "3"),
    v: fc.constantFrom(undefined, 4, 16, 5000),
  });
  const shuffled = fc.array(goal, { maxLength: 6 }).chain((goals) => {
    const events = [
      selection("B"),
      ...goals.map(({ field, ...worth }) => ({ [field]: "buy", sels, ...worth })),
    ];
    const stamped = batch("", events).events;
    return fc.tuple(fc.constant(stamped), fc.shuffledSubarray(stamped, { minLength: stamped.length }));
  });
  const asBatch = (vid, events, qa) => ({
    ...batch(vid, [], { qa }),
    events: events.filter((event) => !event.left),
    leftOut: events.filter((event) => event.left),
  });
  const visitors = fc.sample(shuffled, { seed: 1, numRuns: 200 });
  await server.post(visitors.map(([events], index) => asBatch(`v${index}`, events, false)));
  for (let turn = 0; turn <= 6; turn++)
    await server.post(
      visitors.map(([, events], index) => asBatch(`v${index}`, events.slice(turn, turn + 1), true)),
    );
  const atOnce = await goalOf(server);
  expect(
    Math.min(atOnce.count, atOnce.problems.missing, atOnce.leftOut.limit, atOnce.leftOut.range),
  ).toBeGreaterThan(20);
  expect((await server.choices("qa")).B.goals.buy).toEqual(atOnce);
});
