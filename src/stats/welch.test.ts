import { expect, test } from "vitest";
import { sampleRatioP } from "./sample-ratio.ts";
import { welch } from "./welch.ts";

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
