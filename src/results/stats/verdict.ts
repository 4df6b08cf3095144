import { formatLift, formatNumber } from "../../base/format.ts";
import type { Comparison, Interval } from "./compare.ts";
import type { Counts } from "./counts.ts";
import type { HealthWarning } from "./health.ts";
import { visitorsPerSide } from "./planner.ts";
import { mean, pool, variance } from "./welch.ts";

/** With less, a mean is too far from normally distributed for the interval to hold. */
export const MIN_VISITORS = 100;
export const MIN_GOALS = 25;
/** Visitors are planned for the lift seen so far, but never for a smaller one than this. */
const MIN_LIFT = 0.05;

export interface Verdict {
  outcome: "winner" | "loser" | "unknown" | "untrusted";
  sentence: string;
  /** The variation to ship: the winner, or the control if all others lose. */
  choice?: string;
  /** Roughly, over all variations. */
  visitorsNeeded?: number;
}

interface Rival {
  code: string;
  comparison: Comparison | undefined;
}

export interface Contest {
  /** The visitors who were assigned at random. */
  counts: Counts;
  goal: string | undefined;
  control: string;
  rivals: Rival[];
}

const isReady = ({ counts, goal, control }: Contest, code: string) =>
  Math.min(counts.visitors(control), counts.visitors(code)) >= MIN_VISITORS &&
  counts.sums(goal, control).count + counts.sums(goal, code).count >= MIN_GOALS;

export const hasEnoughData = (contest: Contest) => contest.rivals.some(({ code }) => isReady(contest, code));

/** To two significant digits, and at least 10. */
const roughly = (count: number) => Number(Math.max(10, count).toPrecision(2));

/** Assumes that the variations keep their present shares of traffic. */
function visitorsNeeded(
  { counts, goal, control }: Contest,
  code: string,
  comparison: Comparison | undefined,
  variations: number,
) {
  const sides = [counts.sample(goal, control), counts.sample(goal, code)];
  const sizes = sides.map(({ size }) => size);
  const goals = counts.sums(goal, control).count + counts.sums(goal, code).count;
  const difference = Math.max(Math.abs(comparison?.difference ?? 0), MIN_LIFT * Math.abs(mean(pool(sides))));
  if (!comparison || !difference || !goals) return undefined;
  const { sequential } = visitorsPerSide(difference, 2 * variance(pool(sides)), variations);
  // The size of each side in an even split that is as precise as this one: the harmonic mean.
  const evenSize = 2 / sizes.reduce((sum, size) => sum + 1 / size, 0);
  const growth = Math.max(sequential / evenSize, MIN_VISITORS / Math.min(...sizes), MIN_GOALS / goals);
  return counts.visitors() * (growth - 1);
}

const unknown = (reason: string): Verdict => ({ outcome: "unknown", sentence: `Not known yet: ${reason}.` });

function untrusted({ check }: HealthWarning): Verdict {
  const reasons: Partial<Record<HealthWarning["check"], string>> = {
    "sample-ratio": "visitors are not split as the weights say",
    mixed: "too many visitors saw two variations",
    errors: "too many visitors met an error",
    amounts: "too many conversions have no usable amount",
  };
  return {
    outcome: "untrusted",
    sentence: `No verdict can be trusted, because ${reasons[check] ?? "these visitors were not assigned at random"}.`,
  };
}

/** Where a variation's difference from the control lies. With too little data it could be anywhere. */
function differenceInterval(contest: Contest, { code, comparison }: Rival): Interval {
  return comparison && isReady(contest, code) ? comparison.sequential.difference : [-Infinity, Infinity];
}

/** Such as " by 12% (between 3% and 21%)", or nothing if the lift has no bounds. */
function describeEffect({ lift, sequential }: Comparison): string {
  if (lift === null || !sequential.lift) return "";
  const size = (share: number) => formatLift(Math.abs(share)).replace("+", "");
  const ends = sequential.lift.toSorted((a, b) => Math.abs(a) - Math.abs(b));
  return ` by ${size(lift)} (between ${ends.map(size).join(" and ")})`;
}

/** Says how many more visitors it takes to decide the first of the variations that could still win. */
function needsMoreVisitors(contest: Contest, undecided: Rival[]): Verdict {
  const { counts, rivals } = contest;
  const needing = (qualifier: string, visitors: number) => ({
    ...unknown(`${qualifier} ${formatNumber(roughly(visitors))} more visitors are needed`),
    visitorsNeeded: roughly(visitors),
  });
  const estimates = undecided
    .map(({ code, comparison }) => visitorsNeeded(contest, code, comparison, rivals.length))
    .filter((visitors) => visitors !== undefined);
  if (estimates.length) return needing("roughly", Math.min(...estimates));
  const belowMinimum = MIN_VISITORS * (rivals.length + 1) - counts.visitors();
  if (belowMinimum > 0) return needing("at least", belowMinimum);
  return unknown("too few visitors have reached the goal to tell how many more are needed");
}

export function judge(contest: Contest, health: HealthWarning[]): Verdict {
  const { goal, control, rivals } = contest;
  if (!goal) return unknown("no goal credits this agent");
  if (!rivals.length) return unknown("there is no variation to compare with the control");
  const fault = health.find(({ blocking }) => blocking);
  if (fault) return untrusted(fault);

  const byGain = rivals.toSorted((a, b) => (b.comparison?.difference ?? 0) - (a.comparison?.difference ?? 0));
  const winner = byGain.find((rival) => {
    const [low] = differenceInterval(contest, rival);
    return low > 0;
  });
  if (winner?.comparison)
    return {
      outcome: "winner",
      choice: winner.code,
      sentence: `${winner.code} is a winner: it beats ${control}${describeEffect(winner.comparison)}.`,
    };
  const undecided = byGain.filter((rival) => {
    const [, high] = differenceInterval(contest, rival);
    return high >= 0;
  });
  const [best] = byGain;
  if (!undecided.length && best?.comparison) {
    const subject =
      rivals.length > 1 ? `Every variation is a loser: even ${best.code}` : `${best.code} is a loser: it`;
    return {
      outcome: "loser",
      choice: control,
      sentence: `${subject} trails ${control}${describeEffect(best.comparison)}.`,
    };
  }
  return needsMoreVisitors(contest, undecided);
}
