import normalCdf from "@stdlib/stats-base-dists-normal-cdf";
import normalQuantile from "@stdlib/stats-base-dists-normal-quantile";
import type { Direction } from "./compare.ts";
import { mean, pool, type Sample, variance } from "./welch.ts";

/** Each variation starts as if this many average visitors had seen it, which damps early luck. */
const PRIOR_VISITORS = 20;
const STEPS = 200;

/** Evenly spaced quantiles of the standard normal distribution, which stand in for random draws from it. */
const DRAWS = Array.from({ length: STEPS }, (_, step) => normalQuantile((step + 0.5) / STEPS, 0, 1));

/**
 * Each sample's chance of having the best mean, under normal posteriors. Giving out traffic in these
 * shares is Thompson sampling. It integrates rather than draws, so the same counts give the same weights.
 */
export function chancesToBeBest(samples: Sample[], direction: Direction = 1): number[] {
  const all = pool(samples);
  if (!variance(all)) return samples.map(() => 1 / samples.length);
  const posteriors = samples.map((sample) => ({
    centre: (direction * (sample.sum + PRIOR_VISITORS * mean(all))) / (sample.size + PRIOR_VISITORS),
    spread: Math.sqrt(Math.max(variance(sample), variance(all)) / (sample.size + PRIOR_VISITORS)),
  }));
  const scores = posteriors.map((own) => {
    const others = posteriors.filter((other) => other !== own);
    let score = 0;
    for (const draw of DRAWS) {
      const value = own.centre + own.spread * draw;
      let chanceAllAreLower = 1;
      for (const { centre, spread } of others) chanceAllAreLower *= normalCdf(value, centre, spread);
      score += chanceAllAreLower;
    }
    return score;
  });
  const total = scores.reduce((sum, score) => sum + score, 0);
  return scores.map((score) => score / total);
}
