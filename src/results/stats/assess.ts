import type { Goal } from "../../project/schema/settings.ts";
import { Counts } from "./counts.ts";
import { ALPHA, alwaysValidWidth } from "./design/always-valid.ts";
import type { Widths } from "./goal-results.ts";
import { checkHealth } from "./health/health.ts";
import { checkPlan } from "./health/plan.ts";
import type { HealthWarning } from "./health/warning.ts";
import type { Trial } from "./trial.ts";
import { hasEnoughIn, MIN_GOALS, MIN_VISITORS } from "./verdict/enough-data.ts";
import { type Progress, progressOf } from "./verdict/progress.ts";
import { type Replay, replay } from "./verdict/replay.ts";
import { notKnown } from "./verdict/undecided.ts";
import { judge, type Verdict } from "./verdict/verdict.ts";

/** What can be said of a trial. */
export interface Assessment {
  trial: Trial;
  health: HealthWarning[];
  verdict: Verdict;
  /** The lead that the figures show may come only from one side being slower to reach the goal. */
  isHeld?: boolean;
  progress?: Progress;
  /** The verdict's own, for its goal and all of its visitors, as they were on a day: by default, the last. */
  verdictWidths(day?: string): Widths;
  /** For every other comparison. */
  widths: Widths;
}

const TOO_LITTLE_DATA: HealthWarning = {
  check: "too-little-data",
  blocking: true,
  message: `There is too little data: a verdict needs ${MIN_VISITORS} visitors in each variation, and ${MIN_GOALS} goals.`,
};

function verdictOf(trial: Trial, goal: Goal, looks: Replay, health: HealthWarning[]): Verdict {
  if (looks.courses.length) return judge(trial, goal, looks, health);
  return { outcome: "unknown", sentence: notKnown("there is no variation to compare with the control") };
}

export function assess(trial: Trial): Assessment {
  const { goal, control, variations, withdrawn } = trial;
  const usualWidth = alwaysValidWidth(1, ALPHA / Math.max(1, variations.length));
  const running = [control, ...variations.filter((code) => !withdrawn.includes(code))];
  if (!goal) {
    const verdict: Verdict = { outcome: "unknown", sentence: notKnown("no goal credits this agent") };
    const widths = () => usualWidth;
    return {
      trial,
      health: checkHealth(trial, new Counts([]), running),
      verdict,
      widths,
      verdictWidths: () => widths,
    };
  }

  const looks = replay(trial, goal);
  const { courses, last, conclusion, readings } = looks;
  const inPlay = [...new Set([...running, conclusion?.winner?.code ?? control])];
  const health = [...checkHealth(trial, last.timed, inPlay), ...checkPlan(trial, looks)];
  const verdict = verdictOf(trial, goal, looks, health);
  // Open windows are no lack of data.
  if (courses.length && !courses.some(({ code }) => hasEnoughIn(last.timed, goal.code, control, code)))
    health.push(TOO_LITTLE_DATA);
  const readingOf = (choice: string, day = last.day) =>
    (readings.get(day) ?? readings.get(last.day))?.get(choice);
  return {
    trial,
    health,
    verdict,
    isHeld: !conclusion && courses.some(({ standing }) => standing?.reading.waitsFor === "late goals"),
    progress: progressOf(trial, looks, verdict.visitorsNeeded, verdict.notBefore),
    widths: (choice) => readingOf(choice)?.alwaysValid ?? usualWidth,
    verdictWidths: (day) => (choice) => readingOf(choice, day)?.width ?? usualWidth,
  };
}
