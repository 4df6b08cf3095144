import chiSquareCdf from "@stdlib/stats-base-dists-chisquare-cdf";

export interface Arm {
  visitors: number;
  weight: number;
}

/** Below this many expected visitors in an arm, Pearson's statistic raises false alarms. */
const MIN_EXPECTED = 5;

function pearson(arms: Arm[]) {
  // A choice whose weight is 0 can have only visitors from elsewhere, who say nothing about the split.
  const open = arms.filter(({ weight }) => weight > 0);
  const visitors = open.reduce((sum, arm) => sum + arm.visitors, 0);
  const weights = open.reduce((sum, arm) => sum + arm.weight, 0);
  if (open.length < 2 || !visitors) return undefined;
  const expected = (arm: Arm) => (visitors * arm.weight) / weights;
  return {
    statistic: open.reduce((sum, arm) => sum + (arm.visitors - expected(arm)) ** 2 / expected(arm), 0),
    degrees: open.length - 1,
    isReliable: open.every((arm) => expected(arm) >= MIN_EXPECTED),
  };
}

/** The chance of splits at least this far from their weights (Pearson's test, summed over the periods). */
export function sampleRatio(periods: Arm[][]): { p: number; isReliable: boolean } {
  const all = periods.map(pearson).filter((test) => test !== undefined);
  const reliable = all.filter(({ isReliable }) => isReliable);
  const tests = reliable.length ? reliable : all;
  const sum = (key: "statistic" | "degrees") => tests.reduce((total, test) => total + test[key], 0);
  return {
    p: tests.length ? 1 - chiSquareCdf(sum("statistic"), sum("degrees")) : 1,
    isReliable: reliable.length > 0,
  };
}
