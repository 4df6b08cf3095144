import { formatNumber } from "../../../base/format.ts";
import type { Goal } from "../../../project/schema/settings.ts";
import type { Counts } from "../counts.ts";
import { goalName } from "../trial.ts";
import { type HealthWarning, type Scene, TOLERATED_SHARE } from "./warning.ts";

/** With fewer goals to expect, having none can be chance. */
const MIN_EXPECTED = 20;
/** A change to a page hardly ever takes a rate below this share of the other side's. */
const IMPLAUSIBLE_RATIO = 0.05;
const MIN_SILENT_DAYS = 3;

interface Tally {
  found: number;
  /** At the other side's rate. */
  expected: number;
}

function tallyOf(counts: Counts, goal: string, side: string, other: string): Tally {
  const tally = { found: 0, expected: 0 };
  for (const stratum of counts.strata) {
    if (!stratum.visitors(other)) continue;
    tally.found += stratum.sums(goal, side).count;
    tally.expected += (stratum.sums(goal, other).count * stratum.visitors(side)) / stratum.visitors(other);
  }
  return tally;
}

/** A run of days on which one side has no goal at all, though its other days say that it should have many. */
function findSilence(counts: Counts, goal: string, side: string, other: string, whole: Tally) {
  let run: (Tally & { day: string })[] = [];
  const isTelling = () => {
    const missed = run.reduce((sum, { expected }) => sum + expected, 0);
    const usualRatio = Math.min(1, whole.found / (whole.expected - missed));
    const lost = missed * usualRatio;
    return run.length >= MIN_SILENT_DAYS && lost >= Math.max(MIN_EXPECTED, TOLERATED_SHARE * whole.found);
  };
  for (const [day, own] of counts.byDay) {
    const tally = tallyOf(own, goal, side, other);
    if (!tally.found && tally.expected) run.push({ ...tally, day });
    if (!tally.found) continue;
    if (isTelling()) break;
    run = [];
  }
  return isTelling() ? { from: run[0]?.day, thru: run.at(-1)?.day } : undefined;
}

/** A goal that one side never reaches is more often broken there, or exists only on the other side. */
export function checkTracking(
  { trial, compared, inPlay }: Scene,
  goal: Goal,
  looksAtDays: boolean,
): HealthWarning[] {
  const { control, nameOf } = trial;
  const doubts = trial.variations.flatMap((variation) =>
    [[variation, control] as const, [control, variation] as const].flatMap(([side, other]) => {
      const whole = tallyOf(compared, goal.code, side, other);
      const blocking = inPlay.includes(variation);
      if (whole.expected < MIN_EXPECTED) return [];
      if (whole.found < IMPLAUSIBLE_RATIO * whole.expected) {
        const fact = `${nameOf(side)} has ${formatNumber(whole.found)} of ${goalName(goal)}, where the rate in ${nameOf(other)} would give ${formatNumber(whole.expected)}`;
        return [{ side, blocking, fact, fix: "" }];
      }
      const silence = looksAtDays && findSilence(compared, goal.code, side, other, whole);
      if (!silence) return [];
      const fact = `nobody who got ${nameOf(side)} from ${silence.from} to ${silence.thru} reached ${goalName(goal)}`;
      return [{ side, blocking, fact, fix: " Once it is mended, start the report on a later day." }];
    }),
  );
  // A silent control would otherwise be named once for each variation.
  const bySide = new Map(
    doubts.sort((a, b) => +a.blocking - +b.blocking).map((doubt) => [doubt.side, doubt]),
  );
  return [...bySide.values()].map(({ side, blocking, fact, fix }) => ({
    check: "tracking",
    blocking,
    message: `The tracking may be broken: ${fact}. Reach the goal yourself in a preview of ${nameOf(side)}, and see whether it is counted.${fix}`,
    reason: `the tracking may be broken: ${fact}`,
  }));
}
