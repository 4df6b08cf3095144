import type { StoredEvent } from "../store/events.ts";
import { SEGMENT_KINDS } from "../store/segments.ts";
import type { Store } from "../store/store.ts";
import { type Line, type Sheet, type SheetRequest, spaced } from "./sheet.ts";

const COLUMNS = [
  ...["time", "day", "vid", "id", "kind", "agent", "choice", "policy", "traits", "goal", "value", "agents"],
  ...["message", "order", "problem", "amount", "currency", "left", "reason", "excluded"],
];

function toLine(event: StoredEvent, columns: string[]): Line {
  const line: Line = {};
  for (const column of columns) line[column] = Reflect.get(event, column);
  line.time = new Date(event.ts).toISOString();
  line.excluded = event.excluded?.join(" ");
  if (event.kind === "selection") line.traits = spaced(event.traits);
  if ("agents" in event) {
    line.agents = event.agents.join(" ");
    line.order = event.order || undefined;
  }
  // As in the event format, so that a query which adds up a goal's rows does not take these for conversions.
  if (event.kind === "left-out") return { ...line, goal: undefined, left: event.goal };
  return line;
}

export async function eventSheet(store: Store, { segments, ...filter }: SheetRequest): Promise<Sheet> {
  await store.ping();
  const columns = segments ? [...COLUMNS, ...SEGMENT_KINDS] : COLUMNS;
  async function* pages() {
    for await (const events of store.eventPages(filter)) yield events.map((event) => toLine(event, columns));
  }
  return { columns, pages: pages() };
}
