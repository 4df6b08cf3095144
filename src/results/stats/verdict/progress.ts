import { addDays, daysBetween } from "../../../base/time.ts";
import type { TestPlan } from "../../../project/schema/agent.ts";
import { MIN_DAYS } from "../design/always-valid.ts";
import { populations } from "../query.ts";
import type { Trial } from "../trial.ts";
import type { Replay } from "./replay.ts";

/** A date further off than this says nothing. */
const MAX_DAYS_AHEAD = 730;

export interface Progress {
  plan?: TestPlan;
  visitors: number;
  /** The mean of the last week. */
  daily: number;
  /** The day on which the verdict is expected: with a plan, at the latest. Only while it is awaited. */
  endsOn?: string;
  /** The day on which the agent was shipped, paused or stopped. Later goals do not count. */
  endedOn?: string;
}

function dailyVisitors({ all, query, now }: Trial): number {
  const days = populations(all, query).counts.byDay;
  const first = days[0]?.[0];
  if (!first) return 0;
  // Only on the first day does a part of a day have to stand for a whole one.
  const last = now.lastFullDay >= first ? now.lastFullDay : now.day;
  const length = Math.min(MIN_DAYS, daysBetween(first, last) + 1);
  const recent = days.filter(([day]) => day <= last && daysBetween(day, last) < length);
  return recent.reduce((sum, [, counts]) => sum + counts.visitors(), 0) / length;
}

/** `needed` is how many more visitors the verdict waits for, if it waits. */
export function progressOf(trial: Trial, { plan, last }: Replay, needed?: number, notBefore = ""): Progress {
  const daily = dailyVisitors(trial);
  const progress = {
    plan,
    visitors: last.counts.visitors(),
    daily: Math.round(daily),
    endedOn: trial.endedOn,
  };
  if (needed === undefined || trial.endedOn) return progress;
  const days = Math.ceil(needed && needed / daily) + (trial.goal?.windowDays ?? 0) + 1;
  if (days > MAX_DAYS_AHEAD) return progress;
  return { ...progress, endsOn: [addDays(trial.now.day, days), notBefore].sort()[1] };
}
