import { DAY_MS } from "../../base/time.ts";
import {
  CLOCK_TOLERANCE_MS,
  type GoalEvent,
  type LeftOutEvent,
  type LeftOutReason,
  type SelectionEvent,
  type StoredEvent,
} from "./events.ts";

type Reached = GoalEvent | LeftOutEvent;

/** A `repeat` is one more copy of an order. */
export type GoalOutcome =
  { event: GoalEvent; outcome: "counted" } | { event: Reached; outcome: "repeat" | LeftOutReason };

const isCredited = (event: Reached, first: SelectionEvent) =>
  event.agents.includes(first.agent) && (event.vouched || event.ts >= first.ts);

const orderKey = ({ goal, order }: Reached) => `${goal} ${order}`;

/** A page may fail to read an amount that a pixel has exactly, so copies of one order differ in worth. */
function rankOf(copy: Reached): number {
  if (copy.kind === "left-out") return 0;
  return copy.problem ? 1 : 2;
}

/** The copy that stands for each order: the earliest of those that tell most. */
function bestCopies(credited: Reached[]): Map<string, Reached> {
  const best = new Map<string, Reached>();
  for (const copy of credited) {
    if (!copy.order) continue;
    const other = best.get(orderKey(copy));
    if (!other || rankOf(copy) > rankOf(other)) best.set(orderKey(copy), copy);
  }
  return best;
}

/** An order from before the visitor entered a test is not that test's, however often its page is opened again. */
function ordersBefore(first: SelectionEvent, events: StoredEvent[]): Set<string> {
  const orders = new Set<string>();
  for (const event of events) {
    // Copies come from different senders, whose clocks may differ by this much.
    if (event.ts >= first.ts - CLOCK_TOLERANCE_MS) break;
    if (event.kind === "goal" && event.order && !isCredited(event, first)) orders.add(orderKey(event));
  }
  return orders;
}

/** What becomes of each goal that is meant for one agent. `events` are all of a visitor's, in order. */
export function goalOutcomes(first: SelectionEvent, events: StoredEvent[]): GoalOutcome[] {
  const credited = events.filter(
    (event): event is Reached =>
      (event.kind === "goal" || event.kind === "left-out") && isCredited(event, first),
  );
  if (!credited.length) return [];
  const best = bestCopies(credited);
  const earlierOrders = ordersBefore(first, events);
  const judgedOrders = new Set<string>();
  const counts = new Map<string, number>();

  function judge(event: Reached): GoalOutcome {
    if (event.kind === "left-out") return { event, outcome: event.reason };
    if (event.window && event.ts - first.ts > event.window * DAY_MS) return { event, outcome: "window" };
    const count = counts.get(event.goal) ?? 0;
    if (count >= event.limit) return { event, outcome: "limit" };
    counts.set(event.goal, count + 1);
    return { event, outcome: "counted" };
  }

  const outcomes: GoalOutcome[] = [];
  for (const event of credited) {
    if (!event.order) {
      outcomes.push(judge(event));
      continue;
    }
    const key = orderKey(event);
    const standIn = best.get(key) as Reached;
    const isEarlier = earlierOrders.has(key);
    if (isEarlier || event !== standIn) outcomes.push({ event, outcome: "repeat" });
    // Under the limit an order has the place of its first copy, but never that of one which was left out.
    if (isEarlier || judgedOrders.has(key) || event.kind !== standIn.kind) continue;
    judgedOrders.add(key);
    outcomes.push(judge(standIn));
  }
  return outcomes;
}
