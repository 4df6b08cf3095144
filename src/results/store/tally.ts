import { POLICY, type SelectionEvent, type StoredEvent } from "./events.ts";
import { type DailyRow, headcount, METRIC } from "./sums.ts";

/** Paused, excluded and bot selections are not part of any comparison. */
const COUNTED_POLICIES = new Set<string>([POLICY.random, POLICY.fixed, POLICY.adaptive, POLICY.sticky]);

export const isCounted = ({ policy }: SelectionEvent) => COUNTED_POLICIES.has(policy);

export const inOrder = (a: StoredEvent, b: StoredEvent) => a.ts - b.ts || (a.id < b.id ? -1 : 1);

function rowsForAgent(first: SelectionEvent, events: StoredEvent[]): DailyRow[] {
  const { dataset, agent, day, choice, split, traits } = first;
  const policy = first.policy === POLICY.sticky ? POLICY.random : first.policy;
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

  const goals = new Map<string, { count: number; value: number }>();
  let mixed = false;
  for (const event of events) {
    if (event.kind === "selection")
      mixed ||= event.agent === agent && event.choice !== choice && isCounted(event);
    if (event.kind !== "goal" || !event.agents.includes(agent) || !(event.vouched || event.ts >= first.ts))
      continue;
    const total = goals.get(event.goal) ?? { count: 0, value: 0 };
    if (total.count < event.limit)
      goals.set(event.goal, { count: total.count + 1, value: total.value + event.value });
  }
  const rows = [row(METRIC.visitors)];
  if (mixed) rows.push(row(METRIC.mixed));
  for (const [goal, { count, value }] of goals) rows.push(row(goal, count, value));
  return rows;
}

/**
 * What one visitor adds to the aggregates. It depends only on the set of their events, which is why
 * repeats and arrival order cannot change a count. Everything goes to the variation and the day of their
 * first selection.
 */
export function tally(visitorEvents: StoredEvent[]): DailyRow[] {
  const events = visitorEvents.toSorted(inOrder);
  const rows: DailyRow[] = [];
  const selected = new Set<string>();
  const failed = new Set<string>();
  for (const event of events) {
    if (event.kind === "selection" && isCounted(event) && !selected.has(event.agent)) {
      selected.add(event.agent);
      rows.push(...rowsForAgent(event, events));
    }
    // Eligibility code can fail for a visitor who is never selected.
    if (event.kind === "error" && !failed.has(event.agent)) {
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
