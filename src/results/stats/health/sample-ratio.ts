import chiSquareCdf from "@stdlib/stats-base-dists-chisquare-cdf";

export interface Arm {
  code: string;
  visitors: number;
  weight: number;
}

/** Below this many expected visitors in an arm, Pearson's statistic raises false alarms. */
const MIN_EXPECTED = 5;

/** One arm's visitors beside those that its weight should have brought, over any number of periods. */
export interface Share {
  visitors: number;
  expected: number;
  variance: number;
}

function sharesIn(arms: Arm[]): (Share & { code: string })[] {
  // A choice whose weight is 0 can have only visitors from elsewhere, who say nothing about the split.
  const open = arms.filter(({ weight }) => weight > 0);
  const total = open.reduce((sum, arm) => sum + arm.visitors, 0);
  const weights = open.reduce((sum, arm) => sum + arm.weight, 0);
  if (open.length < 2 || !total) return [];
  return open.map(({ code, visitors, weight }) => {
    const expected = (total * weight) / weights;
    return { code, visitors, expected, variance: expected * (1 - weight / weights) };
  });
}

export function sharesOver(periods: Arm[][]): Map<string, Share> {
  const totals = new Map<string, Share>();
  for (const { code, visitors, expected, variance } of periods.flatMap(sharesIn)) {
    const total = totals.get(code) ?? { visitors: 0, expected: 0, variance: 0 };
    totals.set(code, {
      visitors: total.visitors + visitors,
      expected: total.expected + expected,
      variance: total.variance + variance,
    });
  }
  return totals;
}

const isLargeEnough = ({ expected }: Share) => expected >= MIN_EXPECTED;

export const squaredScore = ({ visitors, expected, variance }: Share) =>
  (visitors - expected) ** 2 / variance;

function pearson(shares: Share[]): number {
  const statistic = shares.reduce(
    (sum, { visitors, expected }) => sum + (visitors - expected) ** 2 / expected,
    0,
  );
  return 1 - chiSquareCdf(statistic, shares.length - 1);
}

/** Bonferroni's correction: the smallest of several p-values, allowing for their number. */
const smallestOf = (values: number[]) =>
  values.length ? Math.min(1, Math.min(...values) * values.length) : 1;

/**
 * The chance of splits at least this far from their weights. One period has Pearson's test. Several are tested each
 * alone, for a fault that came and went, and all together, for a small one that lasts.
 */
export function sampleRatio(periods: Arm[][]): { p: number; isReliable: boolean } {
  const tested = periods.map(sharesIn).filter((shares) => shares.length);
  const reliable = tested.filter((shares) => shares.every(isLargeEnough));
  const alone = smallestOf((reliable.length ? reliable : tested).map(pearson));
  const arms = [...sharesOver(periods).values()].filter(({ variance }) => variance >= MIN_EXPECTED);
  if (tested.length < 2 || !arms.length) return { p: alone, isReliable: reliable.length > 0 };
  // With two arms, the surplus of one is the other's lack.
  const scores = (arms.length === 2 ? arms.slice(1) : arms).map(squaredScore);
  const together = smallestOf(scores.map((score) => 1 - chiSquareCdf(score, 1)));
  return { p: smallestOf(reliable.length ? [alone, together] : [together]), isReliable: true };
}
