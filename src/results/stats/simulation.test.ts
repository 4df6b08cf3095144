import { expect, test } from "vitest";
import { SKEWED, simulateRegret, simulateTests } from "../../../test/simulation.ts";
import { planSampleSize } from "./planner.ts";

// docs/statistics.md gives these figures. The simulations are seeded, so they are exact.

test.each([
  ["a rate", {}],
  ["skewed revenue", { worth: SKEWED }],
])("of 2,000 A/A tests on %s, looked at daily, at most one in twenty gets a verdict", (_, options) => {
  const ends = simulateTests({ tests: 2000, ...options });
  expect(ends.verdict).toBeLessThanOrEqual(0.05);
  expect(ends.peeking).toBeGreaterThan(0.15);
  expect(ends).toMatchSnapshot();
});

test("a small side does not turn skewed revenue into a verdict", () => {
  expect(simulateTests({ tests: 300, worth: SKEWED, shareOfB: () => 0.1 }).verdict).toBeLessThanOrEqual(0.05);
});

test("raising B's weight just as the rate doubles gives no winner and no alarm", () => {
  const ends = simulateTests({
    tests: 300,
    shareOfB: (day) => (day < 10 ? 0.1 : 0.7),
    rate: (day) => (day < 10 ? 0.04 : 0.08),
  });
  expect(Math.max(ends.verdict, ends.alarm)).toBeLessThanOrEqual(0.05);
});

test("a real lift is found at least as often as the planner says", () => {
  const { sequential, fixed } = planSampleSize({ baseline: 0.05, lift: 0.2 });
  // The textbook figure for 5% against 6%.
  expect(fixed).toBe(8155);
  expect(simulateTests({ tests: 300, lift: 0.2, daily: Math.round(sequential / 15) }).winner).toBeGreaterThan(
    0.8,
  );
  expect(simulateTests({ tests: 500, lift: 0.2 })).toMatchSnapshot();
});

test("an adaptive agent loses at most half the conversions that an even split loses", () => {
  const regrets = [
    [0.05, 0.06],
    [0.05, 0.05, 0.06],
  ].map((rates) => simulateRegret({ tests: 100, rates }));
  expect(Math.max(...regrets)).toBeLessThanOrEqual(0.5);
  expect(regrets.map((regret) => regret.toFixed(2))).toMatchSnapshot();
});
