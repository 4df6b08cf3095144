/** A Lehmer generator: enough for a simulation, and the same everywhere. */
export function seeded(seed) {
  let state = seed;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

export const normal = (random) => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());

/** Exact for few successes, and by the normal distribution for many. */
export function binomial(random, trials, rate) {
  const mean = trials * rate;
  if (mean > 100) return Math.round(mean + normal(random) * Math.sqrt(mean * (1 - rate)));
  // Jumps from one success to the next.
  const gap = () => Math.ceil(Math.log(random()) / Math.log(1 - rate));
  let successes = 0;
  for (let trial = gap(); trial <= trials; trial += gap()) successes++;
  return successes;
}
