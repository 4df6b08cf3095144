import { type ErrorEvent, POLICY, type SelectionEvent, type StoredEvent } from "./events.ts";
import { goalOutcomes } from "./goal-outcomes.ts";
import { cappedValue } from "./goal-rules.ts";
import { hasSegments } from "./segments.ts";
import { type DailyKey, type DailyRow, headcount, METRIC, noteMetric, type SegmentRow } from "./sums.ts";

/** Paused, excluded and bot selections are not part of any comparison. */
const COUNTED_POLICIES = new Set<string>([POLICY.random, POLICY.fixed, POLICY.adaptive, POLICY.sticky]);

export const isCounted = ({ policy }: SelectionEvent) => COUNTED_POLICIES.has(policy);

export const inOrder = (a: StoredEvent, b: StoredEvent) => a.ts - b.ts || (a.id < b.id ? -1 : 1);

/** Where a visitor's counts go. */
export function groupOf(first: SelectionEvent): Omit<DailyKey, "metric"> {
  const { dataset, agent, day, choice, split, traits } = first;
  const policy = first.policy === POLICY.sticky ? POLICY.random : first.policy;
  return { dataset, agent, day, choice, policy, split, traits };
}

/** Earlier formats counted an error for any id, selected or not, and a tally must take back just what was added. */
export const isOfEarlierFormat = (event: StoredEvent): event is ErrorEvent =>
  event.kind === "error" && event.lag === undefined;

function rowsForAgent(first: SelectionEvent, events: StoredEvent[]): DailyRow[] {
  const { dataset, agent, day, choice, policy, split, traits } = groupOf(first);
  const row = (metric: string, count = 1, value = count): DailyRow => ({
    dataset,
    agent,
    day,
    choice,
    policy,
    split,
    traits,
    metric,
    visitors: 1,
    count,
    countSquares: count * count,
    value,
    valueSquares: value * value,
  });

  const totals = new Map<string, { count: number; value: number }>();
  const add = (metric: string, value = 1) => {
    const total = totals.get(metric) ?? { count: 0, value: 0 };
    totals.set(metric, { count: total.count + 1, value: total.value + value });
  };
  for (const { event, outcome } of goalOutcomes(first, events)) {
    // The first format's aggregates have no count of these, and a tally must not take back what was never added.
    const wasNeverNoted = event.order === undefined;
    if (outcome === "counted") {
      const value = cappedValue(event);
      add(event.goal, value);
      if (value !== event.value) add(noteMetric("capped", event.goal));
      if (event.problem) add(noteMetric(event.problem, event.goal));
    } else if (outcome !== "repeat" && !wasNeverNoted) add(noteMetric(outcome, event.goal));
  }
  const isMixed = events.some(
    (event) =>
      event.kind === "selection" && event.agent === agent && event.choice !== choice && isCounted(event),
  );
  const rows = [row(METRIC.visitors)];
  if (isMixed) rows.push(row(METRIC.mixed));
  const errors = events.filter((event) => event.kind === "error" && event.agent === agent);
  if (errors.length && !errors.some(isOfEarlierFormat)) rows.push(row(METRIC.errors));
  for (const [metric, { count, value }] of totals) rows.push(row(metric, count, value));
  return rows;
}

/** The selection that places a visitor in each agent's results: their earliest that counts. */
export function firstSelections(events: StoredEvent[]): Map<string, SelectionEvent> {
  const firsts = new Map<string, SelectionEvent>();
  for (const event of events) {
    if (event.kind !== "selection" || !isCounted(event)) continue;
    const other = firsts.get(event.agent);
    if (!other || inOrder(event, other) < 0) firsts.set(event.agent, event);
  }
  return firsts;
}

/**
 * What one visitor adds to the aggregates. It depends only on the set of their events, which is why
 * repeats and arrival order cannot change a count. Everything goes to the variation and the day of their
 * first selection.
 */
export function tally(visitorEvents: StoredEvent[]): DailyRow[] {
  const events = visitorEvents.toSorted(inOrder);
  const rows: DailyRow[] = [];
  for (const first of firstSelections(events).values()) rows.push(...rowsForAgent(first, events));
  const failed = new Set<string>();
  for (const event of events) {
    if (isOfEarlierFormat(event) && !failed.has(event.agent)) {
      failed.add(event.agent);
      const { dataset, agent, day, choice } = event;
      rows.push({
        dataset,
        agent,
        day,
        choice,
        policy: POLICY.random,
        split: "",
        traits: "",
        metric: METRIC.errors,
        ...headcount(1),
      });
    }
  }
  return rows;
}

/** The rows of a visitor's tally again, under the automatic segments that they had at each first selection. */
export function inSegments(rows: DailyRow[], visitorEvents: StoredEvent[]): SegmentRow[] {
  if (!visitorEvents.some((event) => event.kind === "selection" && hasSegments(event))) return [];
  const firsts = firstSelections(visitorEvents);
  const placed: SegmentRow[] = [];
  for (const row of rows) {
    const first = firsts.get(row.agent);
    if (!first || !hasSegments(first)) continue;
    const { device = "", source = "", visitor = "" } = first;
    placed.push({ device, source, visitor, ...row });
  }
  return placed;
}
