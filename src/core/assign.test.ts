import fc from "fast-check";
import { expect, test } from "vitest";
import { assign, bucket, bucketLimits, isCovered } from "./assign.ts";

function* seededIds(count) {
  let state = 1;
  for (let index = 0; index < count; index++) {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    yield state.toString(36);
  }
}

const chiSquare = (counts) => {
  const expected = counts.reduce((sum, count) => sum + count) / counts.length;
  return counts.reduce((sum, count) => sum + (count - expected) ** 2 / expected, 0);
};

test("buckets match Optimizely's published figures", () => {
  expect(["ppid11886780721", "ppid21886780721", "ppid31886780721", "ppid21886780722"].map(bucket)).toEqual([
    5254, 4299, 5439, 2434,
  ]);
});

test("a million ids split evenly, and two agents split independently", () => {
  const limits = bucketLimits([1, 1]);
  const cells = [0, 0, 0, 0];
  for (const id of seededIds(1_000_000))
    cells[assign(id, "a-hero", limits) * 2 + assign(id, "a-hero2", limits)]++;
  // The 99th percentiles at one and three degrees of freedom.
  expect(chiSquare([cells[0] + cells[1], cells[2] + cells[3]])).toBeLessThan(6.63);
  expect(chiSquare(cells)).toBeLessThan(11.34);
});

test("coverage takes its share, independently of the variation, and only ever grows", () => {
  const covered = [0, 0];
  for (const id of seededIds(100_000)) {
    if (!isCovered(id, "a", 0.2)) continue;
    covered[assign(id, "a", [5000, 10_000])]++;
    expect(isCovered(id, "a", 0.21)).toBe(true);
  }
  expect((covered[0] + covered[1]) / 100_000).toBeCloseTo(0.2, 2);
  expect(chiSquare(covered)).toBeLessThan(6.63);
});

test("limits follow the cumulative weights", () => {
  expect(bucketLimits([1, 1, 1])).toEqual([3334, 6667, 10_000]);
  expect(bucketLimits([0.1, 0.2, 0.7])).toEqual([1000, 3000, 10_000]);
});

test("every visitor gets a choice, and never one of weight 0", () => {
  const weights = fc
    .array(fc.oneof(fc.constant(0), fc.double({ min: 1e-6, max: 1e9, noNaN: true })), { minLength: 1 })
    .filter((all) => all.some(Boolean));
  fc.assert(
    fc.property(
      fc.string({ unit: "grapheme" }),
      weights,
      (id, all) => all[assign(id, "a", bucketLimits(all))] > 0,
    ),
    { seed: 1, numRuns: 2000 },
  );
});
