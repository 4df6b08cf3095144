import tCdf from "@stdlib/stats-base-dists-t-cdf";

/** One number per visitor, summed. */
export interface Sample {
  size: number;
  sum: number;
  squares: number;
}

export const mean = ({ size, sum }: Sample) => (size ? sum / size : 0);

/** The squared standard error of the mean. */
export function meanVariance({ size, sum, squares }: Sample): number {
  const spread = squares - (sum * sum) / size;
  // When every visitor has the same value, what is left is rounding error.
  return spread > squares * 1e-12 ? spread / (size - 1) / size : 0;
}

export interface WelchTest {
  difference: number;
  standardError: number;
  degrees: number;
  /** Two-sided. */
  pValue: number;
}

/** Welch's test of two means. There is none with under two visitors a side, or when nothing varies. */
export function welch(control: Sample, variation: Sample): WelchTest | undefined {
  if (control.size < 2 || variation.size < 2) return undefined;
  const [a, b] = [meanVariance(control), meanVariance(variation)];
  if (a + b === 0) return undefined;
  const difference = mean(variation) - mean(control);
  const standardError = Math.sqrt(a + b);
  const degrees = (a + b) ** 2 / (a ** 2 / (control.size - 1) + b ** 2 / (variation.size - 1));
  return {
    difference,
    standardError,
    degrees,
    pValue: 2 * tCdf(-Math.abs(difference) / standardError, degrees),
  };
}
