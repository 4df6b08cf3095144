import type { Goal } from "../../../project/schema/settings.ts";
import type { Counts } from "../counts.ts";
import { isNarrowed, populations } from "../query.ts";
import { type Trial, withClosedWindow } from "../trial.ts";
import { checkAmounts } from "./amounts.ts";
import { checkChance, checkFaults } from "./assignment.ts";
import { checkBursts } from "./bursts.ts";
import { checkLeftOut } from "./left-out.ts";
import { checkOutlier } from "./outlier.ts";
import { checkEarlierSplit, checkSplit } from "./split.ts";
import { checkDelays } from "./timing.ts";
import { checkTracking } from "./tracking.ts";
import type { HealthWarning, Scene } from "./warning.ts";

const checkVisitors = (scene: Scene) => [...checkSplit(scene), ...checkFaults(scene)];

const checkCounting = (scene: Scene, goal: Goal, looksAtDays: boolean) => [
  ...checkAmounts(scene, goal),
  ...checkLeftOut(scene, goal),
  ...checkTracking(scene, goal, looksAtDays),
];

/** Whether a verdict could have been given on these counts, which are of all days together. */
export const isSound = (scene: Scene, goal: Goal) =>
  ![...checkVisitors(scene), ...checkCounting(scene, goal, false)].some(({ blocking }) => blocking);

/** `all` is by day. `timed` is the visitors who are compared, with their goals on the days that they were reached. */
function checkCounts(trial: Trial, all: Counts, timed: Counts, inPlay: string[]): HealthWarning[] {
  const scene = { trial, inPlay, ...populations(all, trial.query) };
  const goalWarnings = trial.goals.flatMap((goal) => {
    const delays = checkDelays(trial, timed, goal);
    const own = { ...scene, compared: withClosedWindow(scene.compared, goal, trial.now) };
    // The last visitors of a slow side have no goals yet, and that is no fault of the tracking.
    const looksAtDays = !delays.length || !!goal.windowDays;
    return [...checkCounting(own, goal, looksAtDays), ...checkOutlier(own, goal), ...delays].map(
      (warning) => ({
        ...warning,
        goal: goal.code,
        blocking: warning.blocking && goal === trial.goal,
      }),
    );
  });
  return [...checkVisitors(scene), ...checkChance(scene), ...goalWarnings];
}

/** What the filters of a query would hide: a fault among all visitors, or one that began before its first day. */
function checkWhole(trial: Trial, whole: Counts, timed: Counts, inPlay: string[]): HealthWarning[] {
  const { dataset, from = "" } = trial.query;
  const unfiltered = { ...trial, query: { dataset, from } };
  const inRange = whole.where(({ day = "" }) => day >= from && day <= trial.now.day);
  const scene = { trial, inPlay, ...populations(inRange, unfiltered.query) };
  const amongAll = isNarrowed(trial.query) ? checkCounts(unfiltered, inRange, timed, inPlay) : [];
  return [
    ...amongAll
      .filter(({ blocking, check }) => blocking || check === "errors")
      .map((warning) => ({ ...warning, message: `Without the filters: ${warning.message}` })),
    ...(from
      ? checkEarlierSplit(
          scene,
          whole.where(({ day = "" }) => day < from),
        )
      : []),
  ];
}

export function checkHealth(trial: Trial, timed: Counts, inPlay: string[]): HealthWarning[] {
  const all = trial.all.where(({ day = "" }) => day <= trial.now.day);
  const warnings = [...checkCounts(trial, all, timed, inPlay), ...checkBursts(trial)];
  const isNews = ({ check, goal, blocking }: HealthWarning) =>
    !warnings.some((other) => other.check === check && other.goal === goal && (other.blocking || !blocking));
  return [...warnings, ...(trial.whole ? checkWhole(trial, trial.whole, timed, inPlay).filter(isNews) : [])];
}
