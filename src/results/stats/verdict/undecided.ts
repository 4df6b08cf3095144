import { formatNumber } from "../../../base/format.ts";
import { addDays } from "../../../base/time.ts";
import type { Goal } from "../../../project/schema/settings.ts";
import { MIN_DAYS } from "../design/always-valid.ts";
import type { Trial } from "../trial.ts";
import type { Course } from "./course.ts";
import { MIN_VISITORS } from "./enough-data.ts";
import type { Replay } from "./replay.ts";
import { describeRange } from "./sentences.ts";
import { visitorsNeeded } from "./visitors-needed.ts";

export interface Wait {
  sentence: string;
  visitorsNeeded?: number;
  notBefore?: string;
}

/** To two significant digits, and at least 10. */
const roughly = (count: number) => Number(Math.max(10, count).toPrecision(2));

export const notKnown = (reason: string) => `Not known yet: ${reason}.`;

/** How many more visitors it takes, and how to say so. */
function shortage(
  trial: Trial,
  goal: Goal,
  replay: Replay,
  open: Course[],
): [reason: string, visitors?: number] {
  const { plan, last, courses } = replay;
  const more = (qualifier: string, visitors: number): [string, number] => [
    `${qualifier} ${formatNumber(visitors)} more visitors are needed`,
    visitors,
  ];
  const leftInPlan = plan ? plan.visitors - last.counts.visitors() : 0;
  if (leftInPlan > 0) return more("at most", leftInPlan);
  const needed = visitorsNeeded(trial, goal, replay, open);
  const hasOpenWindows = last.visitors < last.counts.visitors();
  if (hasOpenWindows && (plan || needed === 0))
    return [`the last visitors have not yet had their ${goal.windowDays} days to reach the goal`, 0];
  if (needed !== undefined) return more("roughly", roughly(needed));
  const belowMinimum = MIN_VISITORS * (courses.length + 1) - last.timed.visitors();
  if (belowMinimum > 0)
    return more("at least", roughly(belowMinimum / (trial.agent.adaptive?.holdback ?? 1)));
  return ["too few visitors have reached the goal to tell how many more are needed"];
}

/** Says what a test without a verdict is waiting for. `open` are the variations that are still to be decided. */
export function describeWait(trial: Trial, goal: Goal, replay: Replay, open: Course[]): Wait {
  if (trial.endedOn && replay.last.counts.visitors()) {
    const ranges = open.flatMap((course) => describeRange(trial, course));
    return {
      sentence: [`Not known: the test ended on ${trial.endedOn}, before a verdict.`, ...ranges].join(" "),
    };
  }
  const [reason, visitors] = shortage(trial, goal, replay, open);
  const starts = open.flatMap(({ notBefore }) => notBefore ?? []).sort();
  const [notBefore] = starts.length === open.length ? starts : [];
  if (notBefore) {
    const isWindowLonger = (goal.windowDays ?? 0) >= MIN_DAYS;
    const need = isWindowLonger
      ? `the first visitors' window of ${goal.windowDays} days to close`
      : "visitors from a whole week";
    const opening = `${notKnown("it is too early")} A verdict needs ${need}`;
    if (notBefore > trial.now.day)
      return {
        sentence: `${opening}, so there is none before ${notBefore}.`,
        notBefore,
        visitorsNeeded: visitors,
      };
    return {
      sentence: `${opening}, until ${addDays(notBefore, -1)} at least, and none have come that late.`,
    };
  }
  const waiting = (cause: string) => open.find(({ standing }) => standing?.reading.waitsFor === cause);
  const held = waiting("late goals");
  if (held) {
    const gap = `goals that are still to come could change the lift of ${trial.nameOf(held.code)}, since one side may just be slower`;
    return { sentence: `${notKnown(gap)} Give the goal "windowDays", or wait.` };
  }
  if (waiting("end of day")) {
    const tomorrow = addDays(trial.now.day, 1);
    return {
      sentence: notKnown(`if today's figures hold, there will be a verdict on ${tomorrow}`),
      notBefore: tomorrow,
      visitorsNeeded: 0,
    };
  }
  return { sentence: notKnown(reason), visitorsNeeded: visitors };
}
