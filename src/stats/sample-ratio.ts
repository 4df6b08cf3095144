import chiSquareCdf from "@stdlib/stats-base-dists-chisquare-cdf";

/** The chance of a split at least this far from the weights (Pearson's chi-squared test). */
export function sampleRatioP(arms: { visitors: number; weight: number }[]): number {
  // A choice whose weight was set to 0 keeps its earlier visitors, who say nothing about the split.
  const open = arms.filter(({ weight }) => weight > 0);
  const visitors = open.reduce((sum, arm) => sum + arm.visitors, 0);
  const weights = open.reduce((sum, arm) => sum + arm.weight, 0);
  if (open.length < 2 || !visitors) return 1;
  const statistic = open.reduce((sum, arm) => {
    const expected = (visitors * arm.weight) / weights;
    return sum + (arm.visitors - expected) ** 2 / expected;
  }, 0);
  return 1 - chiSquareCdf(statistic, open.length - 1);
}
