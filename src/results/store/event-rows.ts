import type { StoredEvent } from "./events.ts";
import type { EventRow } from "./tables.ts";

/**
 * `detail` is a JSON list: the kind, then these fields in this order. Names would make a row half as large
 * again, and a commit that much slower. This order is part of the database's format: only ever append.
 */
const FIELDS = {
  selection: [
    "day",
    "agent",
    "choice",
    "policy",
    "traits",
    "split",
    "device",
    "source",
    "visitor",
    "lag",
    "excluded",
  ],
  goal: [
    "day",
    "goal",
    "value",
    "limit",
    "agents",
    "vouched",
    "order",
    "problem",
    "amount",
    "currency",
    "window",
    "cap",
    "excluded",
    "lag",
  ],
  "left-out": [
    "day",
    "goal",
    "value",
    "reason",
    "agents",
    "vouched",
    "order",
    "problem",
    "amount",
    "currency",
    "excluded",
    "lag",
  ],
  error: ["day", "agent", "choice", "message", "lag", "excluded"],
} as const satisfies { [Kind in StoredEvent["kind"]]: (keyof Extract<StoredEvent, { kind: Kind }>)[] };

export function toRow(event: StoredEvent): EventRow {
  const detail: unknown[] = [event.kind];
  for (const field of FIELDS[event.kind]) detail.push(event[field as keyof StoredEvent]);
  while (detail.at(-1) === undefined) detail.pop();
  return {
    vid: event.vid,
    dataset: event.dataset,
    id: event.id,
    ts: event.ts,
    detail: JSON.stringify(detail),
  };
}

export function fromRow({ vid, dataset, id, ts, detail }: EventRow): StoredEvent {
  const values = JSON.parse(detail);
  const event: Record<string, unknown> = { kind: values[0], dataset, vid, id, ts };
  for (const [index, field] of FIELDS[values[0] as StoredEvent["kind"]].entries())
    event[field] = values[index + 1] ?? undefined;
  return event as unknown as StoredEvent;
}
