import normalCdf from "@stdlib/stats-base-dists-normal-cdf";
import normalQuantile from "@stdlib/stats-base-dists-normal-quantile";
import { mean, pool, type Sample, variance } from "./welch.ts";

/** Each variation starts as if this many average visitors had seen it, which damps early luck. */
const PRIOR_VISITORS = 20;
const STEPS = 200;

const DRAWS = Array.from({ length: STEPS }, (_, step) => normalQuantile((step + 0.5) / STEPS, 0, 1));

/**
 * Each sample's chance of having the highest mean, under normal posteriors. Giving out traffic in these
 * shares is Thompson sampling. It integrates rather than draws, so the same counts give the same weights.
 */
export function chancesToBeBest(samples: Sample[]): number[] {
  const all = pool(samples);
  if (!variance(all)) return samples.map(() => 1 / samples.length);
  const posteriors = samples.map((sample) => ({
    centre: (sample.sum + PRIOR_VISITORS * mean(all)) / (sample.size + PRIOR_VISITORS),
    spread: Math.sqrt(Math.max(variance(sample), variance(all)) / (sample.size + PRIOR_VISITORS)),
  }));
  const scores = posteriors.map((own) =>
    DRAWS.reduce((sum, draw) => {
      const value = own.centre + own.spread * draw;
      return (
        sum +
        posteriors.reduce(
          (chance, other) => (other === own ? chance : chance * normalCdf(value, other.centre, other.spread)),
          1,
        )
      );
    }, 0),
  );
  const total = scores.reduce((sum, score) => sum + score, 0);
  return scores.map((score) => score / total);
}
