import { hash32 } from "./hash32.ts";

export const BUCKETS = 10_000;

/** Maps a key to 0…9,999, with the same result as Optimizely's bucketer. */
export const bucket = (key: string): number => Math.floor((hash32(key, 1) / 2 ** 32) * BUCKETS);

/** Turns weights into each choice's exclusive upper bucket. At least one weight must be above 0. */
export const bucketLimits = (weights: number[]): number[] => {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  let cumulative = 0;
  return weights.map((weight) => {
    cumulative += weight;
    // Without the tolerance, 0.1 + 0.2 of a total of 1 would end at bucket 3,001.
    return Math.ceil((cumulative / total) * BUCKETS - 1e-7);
  });
};

/** The index of the visitor's choice. */
export const assign = (visitorId: string, salt: string, limits: number[]): number => {
  const position = bucket(visitorId + salt);
  return limits.findIndex((limit) => position < limit);
};

/** Coverage hashes its own key, so that raising it moves nobody between variations. */
export const isCovered = (visitorId: string, salt: string, coverage: number): boolean =>
  bucket(`${visitorId}${salt}:coverage`) < Math.round(coverage * BUCKETS);
