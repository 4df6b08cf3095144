import { expect, test } from "vitest";
import { benchmark, liftFor } from "../../../../test/verdict-benchmark.ts";
import { planSampleSize } from "./planner.ts";

// A small version of the benchmark in docs/statistics.md. Its limits have room for the noise of so few tests.
const TESTS = 1500;
const SIZES = [2000, 30_000, 1_000_000];

test.each(SIZES)("with a plan, where one look needs %d visitors", (n) => {
  const found = benchmark("With a plan", n, TESTS);
  expect(found.falseWinners).toBeLessThanOrEqual(0.035);
  expect(found.power).toBeGreaterThanOrEqual(0.78);
  expect(found.medianAtLift).toBeLessThanOrEqual(0.8);
  expect(found.meanWhenFlat).toBeLessThanOrEqual(0.6);
});

test.each(SIZES)("without one, where one look needs %d, the planner says what it takes", (n) => {
  const found = benchmark("Without", n, TESTS);
  expect(found.falseWinners).toBeLessThanOrEqual(0.028);
  expect(found.visitorsForPower).toBeLessThanOrEqual(1.8);
  expect(found.medianAtLift).toBeLessThanOrEqual(1.08);
  const { sequential } = planSampleSize({ baseline: 0.05, lift: liftFor(n), daily: n / 28 });
  expect(Math.abs((2 * sequential) / n - found.visitorsForPower)).toBeLessThan(0.12);
});

test("the planner has the textbook figure for one look, and allows for a holdback", () => {
  const input = { baseline: 0.05, lift: 0.2 };
  expect(planSampleSize(input)).toMatchObject({
    fixed: 8155,
    planned: 9868,
    plan: { lift: 0.2, visitors: 19_736 },
  });
  expect(planSampleSize({ ...input, holdback: 0.2 }).planned).toBe(49_338);
});
