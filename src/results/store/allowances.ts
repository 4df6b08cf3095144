import type { StoredEvent } from "./events.ts";
import { goalOutcomes } from "./goal-outcomes.ts";
import { firstSelections, inOrder } from "./tally.ts";

// Each commit reads its visitors' events, so one visitor must not be able to make that slow.

export const MAX_VISITOR_EVENTS = 2000;
/** Goals that count for nothing have an allowance of their own, so that they cannot crowd out those that do. */
export const MAX_UNCOUNTED_GOALS = 500;

export type Allowance = "events" | "uncounted";

/** Goals that are left out, or are past the limit or a repeated order for every agent that they credit. */
function uncountedGoals(visitorEvents: StoredEvent[]): Set<StoredEvent> {
  const events = visitorEvents.toSorted(inOrder);
  const outcomes = [...firstSelections(events).values()].flatMap((first) => goalOutcomes(first, events));
  const uncounted = new Set<StoredEvent>(events.filter(({ kind }) => kind === "left-out"));
  for (const { event } of outcomes) uncounted.add(event);
  for (const { event, outcome } of outcomes) if (outcome === "counted") uncounted.delete(event);
  return uncounted;
}

/** The new events that a visitor has no room for, with the allowance that is used up. The first `stored` are old. */
export function pastAllowance(events: StoredEvent[], stored: number): [StoredEvent, Allowance][] {
  if (events.length <= MAX_UNCOUNTED_GOALS || events.length === stored) return [];
  const uncounted = uncountedGoals(events);
  const room = { events: MAX_VISITOR_EVENTS, uncounted: MAX_UNCOUNTED_GOALS };
  const excess: [StoredEvent, Allowance][] = [];
  for (const [index, event] of events.entries()) {
    const allowance = uncounted.has(event) ? "uncounted" : "events";
    // An earlier goal that arrives late pushes a stored one past the limit, so one allowance can be overdrawn.
    const hasRoom = room[allowance] > 0 && room.events + room.uncounted > 0;
    if (index < stored || hasRoom) room[allowance]--;
    else excess.push([event, allowance]);
  }
  return excess;
}
