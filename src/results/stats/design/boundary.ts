import normalCdf from "@stdlib/stats-base-dists-normal-cdf";

// One side of a group-sequential test, after Lan and DeMets. Each look may spend a little more of the chance of
// error, and its boundary is found by integrating over the scores that crossed no earlier one.

const LOWEST_SCORE = -4.5;
const HIGHEST_SCORE = 9;
const STEP = 0.1;
const HALVINGS = 16;
/** The grid cannot tell closer looks apart. Taking them as further apart only makes the boundary stricter. */
const MAX_CORRELATION = 0.99;
/** Past this many standard deviations, the normal density adds nothing. */
const REACH = 7;
const MAX_REMEMBERED = 5000;

export interface Boundary {
  /** In standard errors. */
  width: number;
  /** The chance of having crossed by now, if there is no effect. */
  spent: number;
  /** The chance of each score that has not crossed: the first is just under `width`, and each next is `STEP` lower. */
  masses: Float64Array;
  /** Every report takes a test's looks again from the start, so they are remembered. */
  next: Map<string, Boundary>;
}

const scoreAt = (width: number, index: number) => width - (index + 0.5) * STEP;

/** All the chance is at a score of 0. */
const beforeAnyLook = (): Boundary => ({
  width: STEP / 2,
  spent: 0,
  masses: Float64Array.of(1),
  next: new Map(),
});

let start = beforeAnyLook();
let remembered = 0;

function integrate(previous: Boundary, correlation: number, spent: number): Boundary {
  const spread = Math.sqrt(1 - correlation ** 2);
  const centres = previous.masses.map((_, index) => correlation * scoreAt(previous.width, index));
  function chanceAbove(width: number) {
    let chance = 0;
    // The centres fall, so the first that is out of reach ends the sum.
    for (let index = 0; index < centres.length; index++) {
      const centre = centres[index] as number;
      if (index && centre < width - REACH * spread) break;
      chance += (previous.masses[index] as number) * normalCdf(centre, width, spread);
    }
    return chance;
  }

  let [low, width] = [0, HIGHEST_SCORE];
  for (let round = 0; round < HALVINGS; round++) {
    const middle = (low + width) / 2;
    if (chanceAbove(middle) > spent - previous.spent) low = middle;
    else width = middle;
  }

  const masses = new Float64Array(Math.ceil((width - LOWEST_SCORE) / STEP)).map((_, index) => {
    let density = 0;
    for (let from = 0; from < centres.length; from++) {
      const distance = (scoreAt(width, index) - (centres[from] as number)) / spread;
      if (Math.abs(distance) < REACH)
        density += (previous.masses[from] as number) * Math.exp(-(distance ** 2) / 2);
    }
    return (density * STEP) / (spread * Math.sqrt(2 * Math.PI));
  });
  return { width, spent, masses, next: new Map() };
}

/**
 * The boundary at which the chance of having crossed comes to `spent`. `earlierShare` is the part of this look's
 * information that the previous look had.
 */
export function nextBoundary(previous: Boundary | undefined, earlierShare: number, spent: number): Boundary {
  if (remembered > MAX_REMEMBERED) {
    start = beforeAnyLook();
    remembered = 0;
  }
  const from = previous ?? start;
  const correlation = previous ? Math.min(MAX_CORRELATION, Math.sqrt(earlierShare)) : 0;
  const key = `${correlation} ${spent}`;
  let boundary = from.next.get(key);
  if (!boundary) {
    boundary = integrate(from, correlation, spent);
    from.next.set(key, boundary);
    remembered++;
  }
  return boundary;
}
