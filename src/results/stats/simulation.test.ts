import { expect, test } from "vitest";
import { normal, seeded } from "../../../test/random.ts";
import { SKEWED, simulateRegret, simulateTest, simulateTests } from "../../../test/simulation.ts";

// docs/statistics.md gives these figures. The simulations are seeded, so they are exact.

test.each([
  ["a rate", {}],
  ["skewed revenue", { worth: SKEWED }],
])(
  "of 2,000 A/A tests on %s, looked at daily, at most one in twenty gets a winner or a loser",
  (_, options) => {
    const ends = simulateTests({ tests: 2000, ...options });
    expect(ends.winner + ends.loser).toBeLessThanOrEqual(0.05);
    expect(ends).toMatchSnapshot();
  },
);

test("a small side does not turn skewed revenue into a verdict", () => {
  const ends = simulateTests({ tests: 300, worth: SKEWED, shareOfB: () => 0.1 });
  expect(ends.winner + ends.loser).toBeLessThanOrEqual(0.05);
});

test("raising B's weight just as the rate doubles gives no winner and no alarm", () => {
  const ends = simulateTests({
    tests: 300,
    shareOfB: (day) => (day < 10 ? 0.1 : 0.7),
    rate: (day) => (day < 10 ? 0.04 : 0.08),
  });
  expect(ends.unknown).toBeGreaterThanOrEqual(0.95);
});

test.each([[undefined], [14]])(
  "B's buyers being a day faster seldom makes it win, with a window of %s days",
  (windowDays) => {
    const ends = simulateTests({
      tests: 200,
      days: 28,
      daily: 1200,
      rate: () => 0.2,
      meanDelays: [3, 2],
      windowDays,
    });
    expect(ends.winner).toBeLessThanOrEqual(0.05);
    expect(ends.winner).toMatchSnapshot();
  },
);

test("equal delays cost little power", () => {
  const powers = [undefined, [2, 2]].map(
    (meanDelays) => simulateTests({ tests: 300, lift: 0.2, meanDelays }).winner,
  );
  expect(powers[1]).toBeGreaterThan(powers[0] - 0.1);
  expect(powers).toMatchSnapshot();
});

test.each([
  ["without a plan", {}],
  ["with a plan", { plan: { lift: 0.2, visitors: 19_736 } }],
  ["with late goals", { meanDelays: [2, 2] }],
])("%s, a winner stays from the day that it names", (_, options) => {
  const random = seeded(5);
  let winners = 0;
  for (let count = 0; count < 12; count++) {
    const on = simulateTest(random, { lift: 0.2, ...options });
    const verdicts = Array.from({ length: 30 }, (_, index) => on(index + 1));
    const first = verdicts.findIndex(({ verdict }) => verdict.outcome === "winner");
    if (first < 0) continue;
    winners++;
    const days = verdicts.slice(first).map(({ verdict }) => `${verdict.outcome} ${verdict.reachedOn}`);
    expect(new Set(days)).toEqual(new Set([`winner ${verdicts[first].trial.now.day}`]));
  }
  expect(winners).toBeGreaterThan(5);
});

test("the lift to expect is nearer the truth than a winner's first lift", () => {
  const random = seeded(11);
  const sums = { truth: 0, first: 0, expected: 0 };
  for (let count = 0; count < 1500; count++) {
    const lift = 0.1 * normal(random);
    const on = simulateTest(random, { lift });
    const { outcome, reachedOn } = on().verdict;
    if (outcome !== "winner") continue;
    const { trial, verdict } = on(Number(reachedOn.slice(8)) - 1);
    const { control, variation } = trial.all.estimate("g", "A", "B");
    sums.truth += lift;
    sums.first += variation / control - 1;
    sums.expected += verdict.expectedLift;
  }
  const ratios = [sums.first / sums.truth, sums.expected / sums.truth];
  expect(ratios[0]).toBeGreaterThan(1.3);
  expect(Math.abs(ratios[1] - 1)).toBeLessThan(0.2);
  expect(ratios.map((ratio) => ratio.toFixed(2))).toMatchSnapshot();
});

test("a verdict on a fifth of the visitors, as an adaptive agent has, finds far fewer lifts", () => {
  const power = simulateTests({ tests: 300, lift: 0.2, daily: 200 }).winner;
  expect(power).toBeLessThan(0.3);
  expect(power).toMatchSnapshot();
});

test("an adaptive agent loses at most half the conversions that an even split loses", () => {
  const regrets = [
    [0.05, 0.06],
    [0.05, 0.05, 0.06],
  ].map((rates) => simulateRegret({ tests: 100, rates }));
  expect(Math.max(...regrets)).toBeLessThanOrEqual(0.5);
  expect(regrets.map((regret) => regret.toFixed(2))).toMatchSnapshot();
});
