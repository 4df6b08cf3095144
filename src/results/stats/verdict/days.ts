import { addDays, daysBetween } from "../../../base/time.ts";
import type { Goal } from "../../../project/schema/settings.ts";
import { Counts, RunningCounts } from "../counts.ts";
import { type Populations, populations } from "../query.ts";
import { closedThru, type Moment, type Trial } from "../trial.ts";

/** After this many days with nothing new, the next day that has something is the next look. */
const MAX_QUIET_DAYS = 400;

/** A test as it stood at the end of one day, or as it stands now. */
export interface Day extends Moment, Populations {
  /** Those who came on this day, whether or not their window has closed. */
  arrivals: Counts;
  /** All who may be compared, whether or not their window has closed. */
  timed: Counts;
  /** Those who count toward a plan. */
  visitors: number;
}

function* calendarOf(daysWithRows: string[], last: string) {
  const stops = [...daysWithRows.filter((day) => day < last), last];
  for (const [index, stop] of stops.entries()) {
    const length = Math.min(MAX_QUIET_DAYS, daysBetween(stop, stops[index + 1] ?? stop));
    yield stop;
    for (let offset = 1; offset < length; offset++) yield addDays(stop, offset);
  }
}

/** Each day from the first visitor's on. A goal is in the counts only from the day on which it was reached. */
export function* daysOf(trial: Trial, goal: Goal): Generator<Day> {
  const { all, moves, query, now } = trial;
  const cohorts = new Map(all.byDay);
  const changes = new Map(new Counts([...all.rows, ...moves]).byDay);
  const stillOpen = goal.windowDays ? [...cohorts] : [];
  const [known, closed] = [new RunningCounts(), new RunningCounts()];

  for (const day of calendarOf([...changes.keys()], now.day)) {
    const moment = day === now.day ? now : { day, lastFullDay: day, isOpen: false };
    const soFar = populations(known.add(changes.get(day)?.rows).counts, query);
    while (stillOpen[0] && stillOpen[0][0] <= closedThru(goal, moment))
      closed.add(stillOpen.shift()?.[1].rows);
    const judged = goal.windowDays ? populations(closed.counts, query) : soFar;
    yield {
      ...moment,
      counts: soFar.counts,
      compared: judged.compared,
      timed: soFar.compared,
      arrivals: populations(cohorts.get(day) ?? new Counts([]), query).compared,
      visitors: judged.counts.visitors(),
    };
  }
}
