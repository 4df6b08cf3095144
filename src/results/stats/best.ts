import type { Direction } from "./compare.ts";
import type { Counts } from "./counts.ts";

/**
 * The choice that does best against the others, each pair being compared among visitors who could have had either.
 * Totals would favour whichever ran in a good week. `otherwise` gives the gain for a pair that never ran together.
 */
export function bestOf(
  choices: string[],
  counts: Counts,
  goal: string | undefined,
  direction: Direction,
  otherwise: (choice: string) => number,
): string | undefined {
  let [best] = choices;
  for (const choice of choices.slice(1)) {
    const found = counts.estimate(goal, best as string, choice);
    const lead = found ? found.variation - found.control : otherwise(choice) - otherwise(best as string);
    if (direction * lead > 0) best = choice;
  }
  return best;
}
