import { expect, test } from "vitest";
import { batch, dayAgo } from "../../../../test/collector.ts";
import { choicesOf, repeat, trial } from "../../../../test/verdicts.ts";

const outcomesOf = async (on, length) => {
  const outcomes = [];
  for (let day = 1; day <= length; day++) outcomes.push((await on(day)).verdict.outcome);
  return outcomes;
};

test("equal sides end, and say how large a lift is ruled out", async () => {
  const on = await (await trial()).load(repeat(14, [500, 350, 500, 350]));
  const { verdict } = await on();
  expect(verdict).toMatchObject({
    outcome: "no-difference",
    sentence: "No difference beyond ±3.4% between B and A.",
  });
  expect(verdict.liftWithin).toEqual([expect.closeTo(-0.033, 3), expect.closeTo(0.034, 3)]);
  expect(verdict.choice).toBeUndefined();
});

test("a small test with a large lift has a winner, named as the marketer named it, with a smaller lift to expect", async () => {
  const server = await trial({
    choices: [
      { code: "A", name: "Original" },
      { code: "B", name: "Free shipping" },
    ],
  });
  await server.send("A", 100, 10, { daysAgo: 0 });
  await server.send("B", 100, 40, { daysAgo: 0 });
  const verdict = await server.verdict();
  expect(verdict).toMatchObject({ outcome: "winner", choice: "B", expectedLift: expect.closeTo(2.4, 1) });
  expect(verdict.sentence).toMatch(
    /^Free shipping \(B\) is a winner: it beats Original \(A\).* Expect about \+2[34]\d\.\d%/,
  );
});

test("a burst is too early, also after a stray visitor and once it is long past", async () => {
  const server = await trial();
  await server.send("A", 2000, 200, { daysAgo: 2, days: 1 });
  await server.send("B", 2000, 320, { daysAgo: 2, days: 1 });
  await server.send("B", 3, 0, { daysAgo: 20, days: 1 });
  expect(await server.verdict()).toMatchObject({
    outcome: "unknown",
    notBefore: dayAgo(-5),
    sentence: expect.stringMatching(`too early.*none before ${dayAgo(-5)}`),
  });
  const on = await server.load([[2000, 200, 2000, 320], ...repeat(19, [0, 0, 0, 0]), [0, 0, 1, 0]]);
  expect((await on()).verdict.sentence).toMatch(
    `too early. A verdict needs visitors from a whole week, until ${dayAgo(15)} at least`,
  );
});

test("a verdict comes after a week, and stays when the lead fades", async () => {
  const on = await (await trial()).load([...repeat(8, [150, 15, 150, 30]), ...repeat(8, [150, 25, 150, 15])]);
  expect(await outcomesOf(on, 16)).toEqual([...repeat(6, "unknown"), ...repeat(10, "winner")]);
  const { verdict } = await on();
  expect(verdict.reachedOn).toBe(dayAgo(10));
  expect(verdict.sentence).toMatch(`by 100.0% (between`);
  expect(verdict.sentence).toContain(
    `That was on ${dayAgo(10)}. Over all visitors so far, the lift is +12.5%`,
  );
});

test("goals that come late do not rewrite an earlier day's verdict", async () => {
  const server = await trial();
  const vids = await server.send("A", 2000, 200);
  await server.send("B", 2000, 320);
  const before = await server.result({ thru: dayAgo(1) });
  await server.post(vids.slice(200, 320).map((vid) => batch(vid, [{ id: "late", g: "once" }])));
  const after = await server.result({ thru: dayAgo(1) });
  expect(after.verdict).toEqual(before.verdict);
  expect(after).toMatchObject({ laterGoals: 120, choices: { A: { goals: { once: { converted: 320 } } } } });
  // By today A has caught up: B was only faster.
  expect(await server.result()).toMatchObject({
    verdict: { outcome: "unknown" },
    health: [{ check: "delays" }],
  });
});

test("a lead that only today's visitors prove waits for the end of the day", async () => {
  const server = await trial();
  await server.send("A", 2000, 200);
  await server.send("B", 2000, 255);
  await server.send("A", 100, 5, { daysAgo: 0, days: 1 });
  await server.send("B", 100, 22, { daysAgo: 0, days: 1 });
  const { verdict, choices } = await server.result();
  expect(choices.B.goals.once.ofMean.sequential.lift[0]).toBeGreaterThan(0);
  expect(verdict).toMatchObject({ outcome: "unknown", notBefore: dayAgo(-1) });
});

test.each([
  ["shipped", { status: "paused", pausedAt: "B" }],
  ["stopped", { status: "stopped" }],
])("a test that is %s keeps its result", async (_, ending) => {
  const server = await trial();
  const vids = await server.send("A", 2000, 200);
  await server.send("B", 2000, 320);
  await server.edit(ending);
  const before = await server.result();
  await server.post(vids.slice(200, 700).map((vid) => batch(vid, [{ id: "late", g: "once" }])));
  expect(await server.result()).toEqual(before);
  expect(before).toMatchObject({ verdict: { outcome: "winner" }, progress: { endedOn: dayAgo(0) } });
  expect(before.changes).toEqual([{ day: dayAgo(0), what: expect.stringMatching(/^(Shipped B|Stopped)$/) }]);

  await server.post(
    vids.slice(700, 1200).map((vid) => batch(vid, [{ id: "slow", g: "once", ts: Date.now() - 3_600_000 }])),
  );
  expect(await server.result()).toEqual(before);
});

test("a pause leaves out the goals of its time, and takes earlier ones that were slow to arrive", async () => {
  const server = await trial();
  const [during, earlier] = await server.send("A", 2, 0);
  await server.edit({ status: "paused" });
  await server.post([
    batch(during, [{ id: "g", g: "once" }]),
    batch(earlier, [{ id: "g", g: "once", ts: Date.now() - 60_000 }]),
  ]);
  expect((await server.result()).choices.A.goals.once.count).toBe(1);
});

test("a winner whose lead is gone says so first, and promises no lift", async () => {
  const on = await (await trial()).load([...repeat(8, [150, 15, 150, 30]), ...repeat(8, [150, 33, 150, 15])]);
  const { verdict } = await on();
  expect(verdict).toMatchObject({
    outcome: "winner",
    isInDoubt: true,
    sentence: expect.stringMatching(/^B had won, but/),
  });
  expect(verdict.sentence).not.toContain("Expect");
});

test("a second winner is not said to be as good when it is clearly not", async () => {
  const on = await (await trial({ choices: choicesOf(1, 1, 1) })).load(
    repeat(14, [1400, 140, 1400, 182, 1400, 280]),
  );
  expect((await on()).verdict).toMatchObject({
    choice: "C",
    sentence: expect.not.stringContaining("as good"),
  });
});

test.each([
  ["B has a weight of 0", [1, 0], [100, 10, 100, 11]],
  ["C has no visitors. No difference beyond", [1, 1, 1], [500, 350, 500, 350, 0, 0]],
  ["every visitor has the same result", [1, 1], [100, 100, 100, 100]],
])("where more visitors would not help, it says: %s", async (cause, weights, row) => {
  const server = await trial({ choices: choicesOf(1, 1) });
  await server.send("A", 14 * row[0], 14 * row[1]);
  await server.send("B", 14 * row[2], 14 * row[3]);
  await server.edit({ choices: choicesOf(...weights) });
  const { verdict, progress } = await server.result();
  expect([verdict.sentence, verdict.visitorsNeeded, progress.endsOn]).toEqual([
    expect.stringContaining(cause),
    undefined,
    undefined,
  ]);
});

test.each([
  ["harms buy (-50.0%)", { windowDays: 30 }, 100, 0],
  ["may harm buy", {}, 200, 7],
])("a guardrail that takes days says that B %s", async (words, rules, buyers, delayDays) => {
  const server = await trial({ goals: [{ code: "once" }, { code: "buy", ...rules }] });
  await server.send("A", 1000, 400);
  await server.send("B", 1000, 560);
  await server.send("A", 1000, 200, { goal: { g: "buy" } });
  await server.send("B", 1000, buyers, { goal: { g: "buy" }, delayDays });
  expect((await server.verdict()).sentence).toContain(`but it ${words}`);
});

test("a test that is stopped without a verdict asks for no more visitors", async () => {
  const server = await trial();
  await server.send("A", 2000, 200);
  await server.send("B", 2000, 210);
  await server.edit({ status: "stopped" });
  const verdict = await server.verdict();
  expect(verdict.sentence).toMatch(
    /^Not known: the test ended on .* The lift of B is between -\d+\.\d% and \+\d/,
  );
  expect(verdict.visitorsNeeded).toBeUndefined();
});

test("harm to another goal is in the sentence, whichever way is better for it", async () => {
  const goals = [
    { code: "once" },
    { code: "buy", name: "Purchases" },
    { code: "quit", better: "less" },
    { code: "view" },
  ];
  const server = await trial({ goals });
  const reach = (...codes) => ({ goal: codes.map((g) => ({ g })) });
  await server.send("A", 1000, 200, reach("once", "buy", "view"));
  await server.send("A", 1000, 200, reach("once"));
  await server.send("A", 100, 100, reach("quit"));
  await server.send("B", 1000, 100, reach("once", "buy"));
  await server.send("B", 900, 460, reach("once"));
  await server.send("B", 200, 145, reach("quit", "view"));
  const verdict = await server.verdict();
  expect(verdict.outcome).toBe("winner");
  expect(verdict.sentence).toMatch(
    /^B wins on this goal, but it harms Purchases \(-50.0%\), may harm quit \(\+45.0%\), and (may )?harms? view/,
  );
  expect((await server.verdict({ goal: "buy" })).harms).toContainEqual(
    expect.objectContaining({ goal: "quit" }),
  );
});

test("where less is better, a rise loses and a fall wins, and an adaptive agent learns so", async () => {
  const server = await trial({
    goals: [{ code: "once", name: "Unsubscribes", better: "less" }],
    adaptive: true,
  });
  await server.send("A", 2000, 100);
  await server.send("B", 2000, 200);
  const { verdict, choices } = await server.result();
  expect(verdict).toMatchObject({ outcome: "loser", choice: "A" });
  expect(verdict.sentence).toContain("B is a loser: it raises Unsubscribes by 100.0%");
  expect(choices.B.goals.once).toMatchObject({ lift: 1, ofMean: { chanceToBeat: expect.closeTo(0, 3) } });
  expect((await server.admin("POST learn")).data["a-test"]).toEqual({ "": { A: 100, B: 0 } });
  const on = await server.load(repeat(14, [150, 15, 150, 7]));
  expect((await on()).verdict).toMatchObject({ outcome: "winner", expectedLift: expect.closeTo(-0.46, 1) });
});

test("a variation that has lost is to be taken out while the others run on", async () => {
  const server = await trial({ choices: choicesOf(1, 1, 1) });
  for (const [choice, converted] of Object.entries({ A: 400, B: 200, C: 400 }))
    await server.send(choice, 2000, converted);
  expect(await server.verdict()).toMatchObject({
    outcome: "unknown",
    losing: ["B"],
    sentence: expect.stringMatching(
      /^B is losing: take it out\. It trails A by 50\.0%.* Not known yet: roughly/,
    ),
  });
  await server.edit({ choices: choicesOf(1, 0, 1) });
  expect((await server.verdict()).sentence).toMatch(/^Not known yet/);
});

test("the best of two winners is the better one over the days that both ran", async () => {
  const server = await trial({ choices: choicesOf(1, 1, 0) });
  await server.send("A", 3000, 60, { daysAgo: 9, days: 7 });
  await server.send("B", 3000, 120, { daysAgo: 9, days: 7 });
  await server.edit({ choices: choicesOf(1, 1, 1) });
  for (const [choice, converted] of Object.entries({ A: 200, B: 400, C: 360 }))
    await server.send(choice, 1000, converted, { days: 8 });
  const { verdict, choices } = await server.result();
  expect(choices.C.goals.once.ofMean.difference).toBeGreaterThan(choices.B.goals.once.ofMean.difference);
  expect(verdict).toMatchObject({ choice: "B", sentence: expect.stringContaining("C also won") });
  const { data } = await server.admin(
    `GET /default/a-test/report/decision-scorecard/${dayAgo(20)}/${dayAgo(0)}`,
  );
  expect(data.choices.map(({ overall }) => overall.percent)).toEqual([0, 1, 0]);
});

test("after a change of weights, the figures to show agree with the sentence", async () => {
  const server = await trial({ choices: choicesOf(9, 1) });
  await server.send("A", 1800, 540, { daysAgo: 8, days: 7 });
  await server.send("B", 200, 90, { daysAgo: 8, days: 7 });
  await server.edit({ choices: choicesOf(1, 9) });
  await server.send("A", 200, 10, { days: 7 });
  await server.send("B", 1800, 135, { days: 7 });
  const { verdict, choices } = await server.result();
  const [a, b] = [choices.A.goals.once, choices.B.goals.once];
  expect(verdict.sentence).toContain("beats A by 50.0%");
  expect([a.rate, b.rate]).toEqual([0.275, 0.1125]);
  expect([a.compared.rate, b.compared.rate]).toEqual([expect.closeTo(0.175, 9), expect.closeTo(0.2625, 9)]);
});

test("an adaptive agent asks for the visitors that it needs, of whom a fifth are compared", async () => {
  const needs = [];
  for (const adaptive of [false, true]) {
    const server = await trial({ adaptive });
    await server.send("A", 400, 40);
    await server.send("B", 400, 48);
    if (adaptive) await server.send("B", 3200, 380, { event: { p: "a" } });
    needs.push((await server.verdict()).visitorsNeeded);
  }
  expect(needs[0]).toBeGreaterThan(10_000);
  expect(needs[1] / needs[0]).toBeCloseTo(5, 0);
});
