import { counted, formatNumber } from "../../../base/format.ts";
import { addDays } from "../../../base/time.ts";
import type { Goal } from "../../../project/schema/settings.ts";
import { MIN_DAYS } from "../design/always-valid.ts";
import { goalName, type Trial } from "../trial.ts";
import type { Course } from "./course.ts";
import { hasEnoughIn, MIN_VISITORS } from "./enough-data.ts";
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

/** Why no number of visitors would decide a variation as things stand, if that is so. */
function obstacleTo(
  { agent, control, nameOf }: Trial,
  goal: Goal,
  { last }: Replay,
  { code, share, standing }: Course,
) {
  const weightless = agent.choices.find((choice) => !choice.weight && [control, code].includes(choice.code));
  if (weightless) return `${nameOf(weightless.code)} has a weight of 0, so no more visitors can be compared`;
  if (!last.counts.visitors(code) && last.counts.visitors() >= MIN_VISITORS)
    return `${nameOf(code)} has no visitors`;
  if (!share && last.counts.visitors(code) >= MIN_VISITORS)
    return `no visitor is known to have had a chance of both ${nameOf(code)} and ${nameOf(control)}`;
  if (standing && !standing.found.pooledError && hasEnoughIn(last.compared, goal.code, control, code))
    return `every visitor has the same result, so ${goalName(goal)} cannot tell the variations apart`;
  return undefined;
}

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
  const filled = last.counts.visitors() * Math.min(1, ...open.map(({ share }) => share));
  if (plan && filled < plan.visitors) return more("at most", Math.round(plan.visitors - filled));
  const needed = visitorsNeeded(trial, goal, replay, open);
  const hasOpenWindows = last.visitors < last.counts.visitors();
  if (hasOpenWindows && (plan || needed === 0))
    return [
      `the last visitors have not yet had their ${counted(goal.windowDays ?? 0, "day")} to reach the goal`,
      0,
    ];
  if (plan) return ["the plan is full, but too few of its visitors have reached the goal"];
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
      sentence: [
        `Not known: the test ended on ${trial.endedOn}, and its counts give no verdict.`,
        ...ranges,
      ].join(" "),
    };
  }
  const obstacles = open.flatMap((course) => obstacleTo(trial, goal, replay, course) ?? []);
  if (obstacles[0] && obstacles.length === open.length) return { sentence: notKnown(obstacles[0]) };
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
      sentence: `${opening}, until ${addDays(notBefore, -1)} at least, and too few have come that late.`,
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
