import type { Counts } from "../counts.ts";

/** With less, a mean is too far from normally distributed for the interval to hold. */
export const MIN_VISITORS = 100;
export const MIN_GOALS = 25;

/** Takes the visitors of the smaller side, and the goals of both. */
export const hasEnough = (visitors: number, goals: number) => visitors >= MIN_VISITORS && goals >= MIN_GOALS;

export const hasEnoughIn = (counts: Counts, goal: string | undefined, control: string, choice: string) =>
  hasEnough(
    Math.min(counts.visitors(control), counts.visitors(choice)),
    counts.sums(goal, control).count + counts.sums(goal, choice).count,
  );
