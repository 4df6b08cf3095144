import { expect, test } from "vitest";
import { dayAgo } from "../../../../test/collector.ts";
import { choicesOf, repeat, trial } from "../../../../test/verdicts.ts";

const order = (v) => ({ goal: { g: "buy", v } });
const buying = (fields, value = {}) => ({
  goals: [{ code: "buy", name: "Orders", ...fields, value: { currency: "USD", ...value } }],
});

const signifOf = async ({ admin }) =>
  (await admin(`GET /default/a-test/report/confidence/${dayAgo(30)}/${dayAgo(0)}`)).data.totals[1].signif;

test("orders past max are named, and a cap with a recount brings them back", async () => {
  const server = await trial(buying({}, { max: 100 }));
  await server.send("A", 2000, 200, order(50));
  await server.send("B", 1000, 100, order(50));
  await server.send("B", 1000, 100, order(150));
  expect(await server.verdict()).toMatchObject({
    outcome: "untrusted",
    sentence: expect.stringMatching(/left out, as outside the range.*100 of 200 in B/),
  });
  await server.edit(buying({}, { cap: 1000 }));
  expect((await server.admin("POST recount")).data).toEqual({ visitors: 400 });
  expect(await server.verdict()).toMatchObject({
    outcome: "winner",
    sentence: expect.stringContaining("100.0%"),
  });
});

test("orders past the limit are named, unless both sides lose alike", async () => {
  const thrice = { goal: repeat(3, { g: "buy", v: 25 }) };
  const server = await trial(buying());
  await server.send("A", 2000, 200, order(50));
  await server.send("B", 2000, 200, thrice);
  expect((await server.verdict()).sentence).toMatch(
    /trusted.*past the limit for one visitor: 400 of 600 in B/,
  );
  const alike = await trial(buying());
  await alike.send("A", 2000, 200, thrice);
  await alike.send("B", 2000, 320, thrice);
  expect([await alike.checks(), (await alike.verdict()).outcome]).toEqual([["left-out"], "winner"]);
});

test("orders without an amount are named, and do not pass for harm to a guardrail", async () => {
  const server = await trial({ goals: [...buying().goals, { code: "once" }] });
  await server.send("A", 2000, 200, order(50));
  await server.send("B", 1000, 100, order(50));
  await server.send("B", 1000, 100, order(undefined));
  expect((await server.verdict()).sentence).toContain("no usable amount: 100 of 200 in B");
  expect((await server.verdict({ goal: "once" })).harms).toBeUndefined();
});

test("an outlier is named with a cap, and that cap gives the winner", async () => {
  const server = await trial(buying({ limit: 100 }));
  await server.send("A", 1999, 200, order(50));
  await server.send("A", 1, 1, { ...order(20_000), daysAgo: 12 });
  await server.send("B", 2000, 320, order(50));
  const { verdict, health } = await server.result();
  expect(verdict).toMatchObject({
    outcome: "unknown",
    sentence: expect.stringContaining("one outlier of about $20,000 is 67% of Orders in A"),
  });
  expect(health).toMatchObject([{ check: "outlier", suggestedCap: 200 }]);

  await server.edit(buying({ limit: 100 }, { cap: 200 }));
  expect((await server.result()).health[0].message).toContain("If it came before the cap was set, recount");
  await server.admin("POST recount");
  expect(await server.result()).toMatchObject({
    health: [],
    verdict: { outcome: "winner" },
    choices: { A: { goals: { buy: { count: 201, value: 10_200, capped: 1 } } } },
  });
});

test.each([
  [{}, [-20_000], "one outlier of about -$20,000 is 67%"],
  [{}, [20_000, 20_000, 20_000], "3 outliers of up to about $20,000 are 86%"],
  [{ cap: 500 }, [20_000], undefined],
  [{ cap: 10_000 }, [20_000], "one outlier of about $10,000"],
])("with %j, amounts of %j on one day are named as: %s", async (value, amounts, words) => {
  const server = await trial(buying({}, value));
  await server.send("A", 2000, 200, order(50));
  await server.send("B", 2000, 200, order(50));
  for (const amount of amounts) await server.send("A", 1, 1, order(amount));
  const { health } = await server.result();
  expect(health.map(({ reason }) => reason)).toEqual(words ? [expect.stringContaining(words)] : []);
});

test("a day on which everyone spent more has no outlier", async () => {
  const server = await trial(buying());
  for (const choice of ["A", "B"]) {
    await server.send(choice, 2000, 200, order(50));
    await server.send(choice, 200, 200, { ...order(200), daysAgo: 15, days: 1 });
  }
  expect(await server.checks()).toEqual([]);
});

test("a side that is only slower gives no winner, and a window compares those who have had their time", async () => {
  const server = await trial();
  await server.send("A", 2100, 420, { delayDays: 7, days: 21 });
  await server.send("B", 2100, 420, { days: 21 });
  expect(await server.result()).toMatchObject({
    verdict: { outcome: "unknown", sentence: expect.stringContaining("may just be slower") },
    health: [
      { check: "delays", message: expect.stringContaining("7.0 days on average in A, and 0.0 days in B") },
    ],
  });
  expect(await signifOf(server)).toBe(false);

  await server.edit({ goals: [{ code: "once", windowDays: 7 }] });
  const { verdict, choices } = await server.result();
  expect(verdict.outcome).toBe("unknown");
  expect(choices.A).toMatchObject({ visitors: 2100, goals: { once: { converted: 300 } } });
  expect(choices.B.goals.once).toMatchObject({ lift: 0, compared: { visitors: 1400, rate: 0.2 } });
  const { data } = await server.admin("GET results/a-test");
  expect(data.days.at(-1).choices.B.lift).toBe(0);
});

test("goals after the window do not count, and the sentence says so if one side has more", async () => {
  const server = await trial({ goals: [{ code: "once", windowDays: 2 }] });
  await server.send("A", 1000, 200, { daysAgo: 5, delayDays: 1 });
  await server.send("A", 1000, 200, { daysAgo: 5, delayDays: 3 });
  await server.send("B", 2000, 400, { daysAgo: 5, delayDays: 1 });
  const { verdict, choices } = await server.result();
  expect(choices.A.goals.once).toMatchObject({ count: 200, leftOut: { window: 200 } });
  expect(verdict).toMatchObject({
    outcome: "winner",
    sentence: expect.stringMatching(/Beware.*after the window: 200 of 400 in A/),
  });
});

test("a side with no goals at all casts doubt on the tracking, and no lift is below -100%", async () => {
  const server = await trial();
  for (const row of [
    [143, 14, 143, 0],
    [143, 0, 143, 14],
  ]) {
    const { verdict } = await (await server.load(repeat(14, row)))();
    expect(verdict).toMatchObject({
      outcome: "untrusted",
      sentence: expect.stringContaining("the tracking may be broken"),
    });
  }
  const { ofMean } = (await (await server.load(repeat(14, [143, 14, 143, 0])))()).choices.B.goals.once;
  expect([ofMean.sequential.lift[0], ofMean.fixed.lift[0]]).toEqual([-1, -1]);
});

test("so does a side whose goals stopped for some days, until the report starts after them", async () => {
  const server = await trial();
  const sound = [150, 15, 150, 15];
  await server.load([...repeat(5, sound), ...repeat(6, [150, 15, 150, 0]), ...repeat(3, sound)]);
  expect((await server.verdict({ dataset: "crm" })).sentence).toContain(
    `nobody who got B from ${dayAgo(9)} to ${dayAgo(4)}`,
  );
  expect(await server.checks({ dataset: "crm", from: dayAgo(3) })).toEqual([]);
});

test("visitors are compared within the set of choices that they were allowed", async () => {
  const server = await trial({ choices: choicesOf(1, 1, 1) });
  for (const [among, converted] of [
    [["A", "B"], 50],
    [["A", "C"], 300],
  ])
    for (const choice of among) await server.send(choice, 1000, converted, { event: { w: [], among } });
  const { verdict, health, choices } = await server.result();
  expect([verdict.outcome, health]).toEqual(["unknown", []]);
  expect([choices.B.goals.once.lift, choices.C.goals.once.lift]).toEqual([0, 0]);

  // An older sender does not say which.
  await server.send("A", 1000, 50, { event: { w: [] } });
  await server.send("C", 1000, 300, { event: { w: [] } });
  expect([await server.checks(), (await server.result()).choices.C.goals.once.lift]).toEqual([
    ["not-compared"],
    0,
  ]);
});

test("imported visitors whose weights are unknown are still compared", async () => {
  const server = await trial();
  const lines = ["A,1000,100", "B,3000,600"].map((row) => `${dayAgo(1)},a-test,*,${row}`);
  await server.admin(
    "POST sources/crm/import",
    ["Date,Agent,Weights,Variation,Sels,once", ...lines].join("\n"),
  );
  expect(await server.result({ dataset: "crm" })).toMatchObject({
    health: [],
    choices: { B: { goals: { once: { lift: 1 } } } },
  });
});

test("the Runtime API records that set, also when it confirms a provisional selection", async () => {
  const server = await trial({ choices: choicesOf(1, 1, 2) });
  const ask = (session, command) =>
    server.admin(`POST /default/v3/agent-api?apikey=key&session=${session}`, {
      commands: [{ a: "a-test", ...command }],
    });
  await ask("only", { c: ["A", "B"] });
  await ask("later", { x: ["B"], s: "p" });
  await ask("later", { s: "ok" });
  await ask("all", { s: "p" });
  await ask("all", { s: "ok" });
  const splits = (await server.store.totals({ dataset: "production" })).map(({ split }) => split);
  expect(splits.sort()).toEqual(["A:2500,B:2500,C:5000", "A:3334,C:6666", "A:5000,B:5000"]);
});

test("an agent that assigns whole companies has no verdict", async () => {
  const server = await trial({ hashAttribute: "company" });
  await server.send("A", 2000, 200);
  await server.send("B", 2000, 320);
  expect([(await server.verdict()).outcome, await server.checks()]).toEqual(["untrusted", ["clustered!"]]);
  expect(await signifOf(server)).toBe(false);
});

test("a broken split is not significant in the Reporting API", async () => {
  const server = await trial();
  await server.send("A", 2000, 200);
  await server.send("B", 2000, 320);
  expect(await signifOf(server)).toBe(true);
  await server.send("A", 500, 50);
  expect(await signifOf(server)).toBe(false);
});

test("a filter hides neither a broken split nor errors", async () => {
  const server = await trial({ settings: { traits: { status: ["vip"] } } });
  const vip = { traits: ["status:vip"] };
  await server.send("A", 500, 50, vip);
  await server.send("B", 500, 150, vip);
  await server.send("B", 100, 0, { error: "boom" });
  expect(await server.checks({ traits: ["status:vip"] })).toEqual(["errors!"]);
  await server.send("A", 500, 50);
  expect(await server.checks({ traits: ["status:vip"] })).toEqual(["sample-ratio!", "errors!"]);
});

test("a later start escapes a broken split only if it was mended", async () => {
  const server = await trial();
  const [broken, mended] = [
    [520, 50, 480, 50],
    [500, 50, 500, 50],
  ];
  const lastDays = { dataset: "crm", from: dayAgo(3) };
  await server.load(repeat(20, broken));
  expect(await server.checks(lastDays)).toEqual(["sample-ratio!"]);
  await server.load([...repeat(17, broken), ...repeat(3, mended)]);
  expect(await server.checks(lastDays)).toEqual(["sample-ratio"]);
});

test("a ramp in many steps does not hide a small loss in each", async () => {
  const server = await trial();
  const lines = Array.from({ length: 16 }, (_, step) => {
    const share = 20 + 2 * step;
    const start = `${dayAgo(16 - step)},a-test,A:${100 - share} B:${share}`;
    return `${start},A,${(100 - share) * 20},100\n${start},B,${Math.round(share * 20 * 0.95)},50`;
  });
  await server.admin(
    "POST sources/crm/import",
    ["Date,Agent,Weights,Variation,Sels,once", ...lines].join("\n"),
  );
  expect(await server.checks({ dataset: "crm" })).toEqual(["sample-ratio!"]);
});

test("a withdrawn variation's faults block the others no longer, and it cannot win", async () => {
  const server = await trial({ choices: choicesOf(1, 1, 1) });
  await server.send("A", 2000, 200);
  await server.send("B", 1000, 300);
  await server.send("B", 300, 0, { error: "boom" });
  await server.send("C", 2000, 320);
  expect(await server.checks()).toEqual(["sample-ratio!", "errors!"]);
  await server.edit({ choices: choicesOf(1, 0, 1) });
  expect(await server.checks()).toEqual(["sample-ratio", "errors"]);
  expect(await server.verdict()).toMatchObject({ outcome: "winner", choice: "C" });
});
