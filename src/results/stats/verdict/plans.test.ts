import { expect, test } from "vitest";
import { dayAgo } from "../../../../test/collector.ts";
import { choicesOf, repeat, trial } from "../../../../test/verdicts.ts";
import { planSampleSize } from "../design/planner.ts";

// 5% against 6%: 19,736 visitors, which come in 25 days.
const { plan } = planSampleSize({ baseline: 0.05, lift: 0.2 });
const FLAT = [400, 20, 400, 20];
const AHEAD = [400, 20, 400, 24];

/** Has the server believe that it saw these plans, each from so many days ago. */
const withHistory = ({ store, services }, ...periods) => {
  const { since, ...state } = services.live.states.of("a-test")[0];
  return store.addStates(
    periods.map(([daysAgo, each]) => ({
      agent: "a-test",
      since: Date.now() - daysAgo * 86_400_000,
      state: JSON.stringify({ ...state, plan: each }),
    })),
  );
};

test("a plan finds its lift sooner, and the table's interval agrees", async () => {
  const days = repeat(22, AHEAD);
  const planned = await (await trial({ plan })).load(days);
  const { verdict, choices } = await planned();
  expect(verdict.outcome).toBe("winner");
  expect(choices.B.goals.once.ofMean.sequential.lift[0]).toBeGreaterThan(0);
  expect((await (await (await trial()).load(days))()).verdict.outcome).toBe("unknown");
});

test("a plan shows its progress and its last day, and gives up on a flat test halfway", async () => {
  const on = await (await trial({ plan })).load(repeat(14, FLAT));
  expect(await on(8)).toMatchObject({
    verdict: { outcome: "unknown", visitorsNeeded: plan.visitors - 6400 },
    progress: { plan, visitors: 6400, daily: 800, endsOn: dayAgo(7 - 18) },
  });
  expect((await on()).verdict).toMatchObject({
    outcome: "no-difference",
    sentence: expect.stringMatching(/a gain of over \d+\.\d% is ruled out|beyond ±/),
  });
});

test("giving up does not bind: a test that runs on can still win, until its plan is full", async () => {
  const server = await trial({ plan });
  const revived = await server.load([...repeat(14, FLAT), ...repeat(8, [400, 20, 400, 40])]);
  expect((await revived()).verdict.outcome).toBe("winner");
  const overrun = await server.load([...repeat(26, FLAT), ...repeat(20, [400, 20, 400, 40])]);
  expect(await overrun()).toMatchObject({
    verdict: {
      outcome: "no-difference",
      sentence: expect.stringContaining("Over all visitors so far, the lift is +43.5%"),
    },
    health: [{ check: "plan", message: expect.stringContaining("cannot change the verdict") }],
  });
});

test("a plan that is full in two days still waits for a week", async () => {
  const on = await (await trial({ plan })).load(repeat(7, [5000, 250, 5000, 251]));
  expect((await on(6)).verdict.sentence).toContain("too early");
  expect((await on(7)).verdict.outcome).toBe("no-difference");
});

test("a plan with too few visitors for its lift says so, and runs to its end", async () => {
  const on = await (await trial({ plan: { lift: 0.05, visitors: plan.visitors } })).load(repeat(25, FLAT));
  expect(await on(20)).toMatchObject({
    verdict: { outcome: "unknown" },
    health: [{ message: expect.stringMatching(/too small for a lift of 5.0%.* about 19/) }],
  });
  expect((await on()).verdict).toMatchObject({
    outcome: "no-difference",
    sentence: expect.stringContaining("too few visitors to find its lift of 5.0%"),
  });
});

test("visitors who could have only the control do not fill a plan", async () => {
  const server = await trial({ plan: { lift: 0.2, visitors: 3000 } });
  await server.send("A", 500, 50, { daysAgo: 8 });
  await server.send("B", 500, 60, { daysAgo: 8 });
  await server.edit({ choices: choicesOf(1, 0) });
  await server.send("A", 3000, 300, { days: 7 });
  await server.edit({ choices: choicesOf(1, 1) });
  expect(await server.verdict()).toMatchObject({ outcome: "unknown", visitorsNeeded: 2000 });
});

test("cutting a plan short to catch a lead gives no winner, but a change in the first week is free", async () => {
  const short = { lift: 0.2, visitors: 12_000 };
  const outcomes = [];
  for (const changedDaysAgo of [2, 12]) {
    const server = await trial({ plan: short });
    await withHistory(server, [20, plan], [changedDaysAgo, short]);
    const { verdict, health } = await (await server.load(repeat(15, AHEAD)))();
    outcomes.push([verdict.outcome, health.some(({ message }) => message.includes("The plan was changed"))]);
  }
  expect(outcomes).toEqual([
    ["no-difference", true],
    ["winner", false],
  ]);
});

test("nor does giving a test its first plan once its lead is in sight", async () => {
  const fitted = { lift: 0.2, visitors: 12_000 };
  const server = await trial({ plan: fitted });
  await withHistory(server, [20, undefined], [2, fitted]);
  expect((await (await server.load(repeat(15, AHEAD)))()).verdict.outcome).toBe("no-difference");
});

test("a longer plan opens a test that had given up, and takes back no winner", async () => {
  const longer = { lift: 0.05, visitors: 300_000 };
  const server = await trial({ plan: longer });
  await withHistory(server, [40, plan], [1, longer]);
  const flat = await server.load(repeat(22, FLAT));
  expect([(await flat(21)).verdict.outcome, (await flat()).verdict.outcome]).toEqual([
    "no-difference",
    "unknown",
  ]);
  expect((await (await server.load(repeat(22, AHEAD)))()).verdict.outcome).toBe("winner");
});
