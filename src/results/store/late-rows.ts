import { daysBetween } from "../../base/time.ts";
import type { GoalEvent, SelectionEvent, StoredEvent } from "./events.ts";
import { goalOutcomes } from "./goal-outcomes.ts";
import { cappedValue } from "./goal-rules.ts";
import type { LateRow } from "./sums.ts";
import { firstSelections, groupOf, inOrder } from "./tally.ts";

function rowsForAgent(first: SelectionEvent, events: StoredEvent[]): LateRow[] {
  const { day, device = "", source = "", visitor = "" } = first;
  // Earlier formats have no rows for their goals, and a tally must not take back what was never added.
  const dayOf = (goal: GoalEvent) => (goal.window !== undefined && goal.day > day ? goal.day : day);
  const goals = goalOutcomes(first, events)
    .flatMap(({ event, outcome }) => (outcome === "counted" ? [event] : []))
    .sort((a, b) => daysBetween(dayOf(b), dayOf(a)));

  const rows: LateRow[] = [];
  const totals = new Map<string, { count: number; value: number }>();
  for (const goal of goals) {
    const before = totals.get(goal.goal) ?? { count: 0, value: 0 };
    const after = { count: before.count + 1, value: before.value + cappedValue(goal) };
    totals.set(goal.goal, after);
    const reached = dayOf(goal);
    if (reached === day) continue;
    rows.push({
      ...groupOf(first),
      device,
      source,
      visitor,
      metric: goal.goal,
      reached,
      delay: daysBetween(day, reached),
      visitors: before.count ? 0 : 1,
      count: 1,
      countSquares: after.count ** 2 - before.count ** 2,
      value: after.value - before.value,
      valueSquares: after.value ** 2 - before.value ** 2,
    });
  }
  return rows;
}

/**
 * What each of a visitor's goals added to their tally after the day of their selection. Taking these rows from the
 * daily ones gives the counts as they stood on any earlier day.
 */
export function lateRows(visitorEvents: StoredEvent[]): LateRow[] {
  if (visitorEvents.every(({ day }) => day === visitorEvents[0]?.day)) return [];
  const events = visitorEvents.toSorted(inOrder);
  return [...firstSelections(events).values()].flatMap((first) => rowsForAgent(first, events));
}
