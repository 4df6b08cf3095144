import fc from "fast-check";
import { expect, test } from "vitest";
import { compare as compareBy } from "./compare.ts";
import { sampleRatio } from "./health/sample-ratio.ts";
import { estimate, welch as welchOf } from "./welch.ts";

const welch = (...sides) => welchOf(estimate([sides]));
const compare = (strata, variations) => compareBy(estimate(strata), { variations, width: 3, direction: 1 });
const sampleRatioP = (arms) => sampleRatio([arms]).p;

const rate = (converted, size) => ({ size, sum: converted, squares: converted });

const inPoints = ({ difference, standardError }) =>
  [0, -1.96, 1.96].map((z) => ((difference + z * standardError) * 100).toFixed(2));

test("Udacity's free-trial test comes out as published", () => {
  expect(inPoints(welch(rate(3785, 17_293), rate(3423, 17_260)))).toEqual(["-2.06", "-2.91", "-1.20"]);
  const payments = welch(rate(2033, 17_293), rate(1945, 17_260));
  expect(inPoints(payments)).toEqual(["-0.49", "-1.16", "0.19"]);
  expect(payments.pValue).toBeCloseTo(0.156, 3);
});

test("there is no test without variance", () => {
  expect(welch(rate(0, 10), rate(0, 10))).toBeUndefined();
  expect(welch(rate(1, 1), rate(3, 10))).toBeUndefined();
  expect(welch({ size: 3, sum: 0.3, squares: 0.03 }, { size: 3, sum: 0.6, squares: 0.12 })).toBeUndefined();
});

test("the sample ratio is judged against the weights", () => {
  const arms = (weight) => [
    { visitors: 60, weight },
    { visitors: 40, weight: 1 },
    { visitors: 0, weight: 0 },
  ];
  expect(sampleRatioP(arms(1))).toBeCloseTo(0.0455, 4);
  expect(sampleRatioP(arms(1.5))).toBe(1);
});

test("the published intervals come from the comparison that reports use", () => {
  const { fixed, sequential } = compare([[rate(3785, 17_293), rate(3423, 17_260)]], 1);
  expect(fixed.difference.map((end) => (end * 100).toFixed(2))).toEqual(["-2.91", "-1.20"]);
  expect(sequential.difference[0]).toBeLessThan(fixed.difference[0]);
  const payments = compare([[rate(2033, 17_293), rate(1945, 17_260)]], 3);
  expect(payments.adjustedP).toBeCloseTo(3 * 0.156, 2);
  expect(payments.chanceToBeat).toBeCloseTo(0.078, 3);
});

test("the lift's interval holds the lift, and leaves out 0 when the difference's does", () => {
  const side = fc.tuple(fc.integer({ min: 40, max: 400 }), fc.integer({ min: 500, max: 5000 }));
  fc.assert(
    fc.property(side, side, (a, b) => {
      const { lift, sequential } = compare([[rate(...a), rate(...b)]], 1);
      fc.pre(sequential.lift !== null);
      expect(sequential.lift.map(Math.sign)).toEqual(sequential.difference.map(Math.sign));
      expect(sequential.lift[0] < lift && lift < sequential.lift[1]).toBe(true);
    }),
    { seed: 1 },
  );
});
