import type { StoredEvent } from "./events.ts";
import type { EventRow } from "./tables.ts";

/** Spelt out, as a rest pattern here would cost as much as the insert. */
function detailOf(event: StoredEvent): object {
  const { kind, day } = event;
  if (kind === "goal") {
    const { goal, value, limit, agents, vouched } = event;
    return { kind, day, goal, value, limit, agents, vouched };
  }
  const { agent, choice } = event;
  return kind === "error"
    ? { kind, day, agent, choice, message: event.message }
    : { kind, day, agent, choice, policy: event.policy, traits: event.traits, split: event.split };
}

export const toRow = (event: StoredEvent): EventRow => ({
  vid: event.vid,
  dataset: event.dataset,
  id: event.id,
  ts: event.ts,
  detail: JSON.stringify(detailOf(event)),
});

export const fromRow = ({ vid, dataset, id, ts, detail }: EventRow): StoredEvent =>
  Object.assign(JSON.parse(detail), { vid, dataset, id, ts });
