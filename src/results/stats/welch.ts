import tCdf from "@stdlib/stats-base-dists-t-cdf";

/** One number per visitor, summed. */
export interface Sample {
  size: number;
  sum: number;
  squares: number;
}

/** Visitors who were drawn under the same weights. */
export type Stratum = [control: Sample, variation: Sample];

export const mean = ({ size, sum }: Sample) => (size ? sum / size : 0);

export const pool = (samples: Sample[]): Sample =>
  samples.reduce((a, b) => ({ size: a.size + b.size, sum: a.sum + b.sum, squares: a.squares + b.squares }), {
    size: 0,
    sum: 0,
    squares: 0,
  });

export function variance({ size, sum, squares }: Sample): number {
  const spread = squares - (sum * sum) / size;
  // When every visitor has the same value, what is left is rounding error.
  return size > 1 && spread > squares * 1e-11 ? spread / (size - 1) : 0;
}

export interface Estimate {
  visitors: number;
  /** What the precision of the difference grows with: a quarter of the visitors, if the sides are even. */
  information: number;
  control: number;
  variation: number;
  /** The squared standard errors of the two means. */
  controlError: number;
  variationError: number;
  /** That of their difference, if both sides had the variance of all visitors together. */
  pooledError: number;
  degrees: number;
}

/**
 * Compares within each stratum, and averages with the Cochran-Mantel-Haenszel weights. Adding strata up
 * first would credit a good week to whichever variation had more traffic in it. One stratum gives Welch's figures.
 */
export function estimate(strata: Stratum[]): Estimate | undefined {
  const usable = strata.filter((sides) => sides.every(({ size }) => size > 1));
  if (!usable.length) return undefined;
  const weightOf = ([a, b]: Stratum) => (a.size * b.size) / (a.size + b.size);
  const weights = usable.reduce((sum, stratum) => sum + weightOf(stratum), 0);
  const result = {
    visitors: 0,
    control: 0,
    variation: 0,
    controlError: 0,
    variationError: 0,
    pooledError: 0,
  };
  let satterthwaite = 0;
  for (const stratum of usable) {
    const [a, b] = stratum;
    const share = weightOf(stratum) / weights;
    const errorA = (share ** 2 * variance(a)) / a.size;
    const errorB = (share ** 2 * variance(b)) / b.size;
    result.visitors += a.size + b.size;
    result.control += share * mean(a);
    result.variation += share * mean(b);
    result.controlError += errorA;
    result.variationError += errorB;
    result.pooledError += (share ** 2 * variance(pool(stratum))) / weightOf(stratum);
    satterthwaite += errorA ** 2 / (a.size - 1) + errorB ** 2 / (b.size - 1);
  }
  const degrees = satterthwaite
    ? (result.controlError + result.variationError) ** 2 / satterthwaite
    : result.visitors - 2;
  return { ...result, information: weights, degrees };
}

export interface WelchTest {
  difference: number;
  standardError: number;
  degrees: number;
  /** Two-sided. */
  pValue: number;
}

/** Welch's test of two means. There is none with under two visitors a side, or when nothing varies. */
export function welch(found: Estimate | undefined): WelchTest | undefined {
  const standardError = found && Math.sqrt(found.controlError + found.variationError);
  if (!found || !standardError) return undefined;
  const difference = found.variation - found.control;
  const { degrees } = found;
  return {
    difference,
    standardError,
    degrees,
    pValue: 2 * tCdf(-Math.abs(difference) / standardError, degrees),
  };
}
