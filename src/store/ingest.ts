import { type Kysely, sql } from "kysely";
import type { ErrorEvent, StoredEvent } from "./store.ts";
import { DAILY_KEY, ERROR_KEY, type EventRow, SUMS, type Tables } from "./tables.ts";
import { Deltas, tally } from "./tally.ts";

/** Keeps a statement under the databases' limits on parameters. */
const ROWS_PER_STATEMENT = 1000;

/** Anyone can send an error, so the distinct messages of a variation and day are bounded. */
const MOST_MESSAGES = 20;
export const OTHER_MESSAGES = "(other errors)";

function* chunks<Item>(items: Item[]) {
  for (let start = 0; start < items.length; start += ROWS_PER_STATEMENT)
    yield items.slice(start, start + ROWS_PER_STATEMENT);
}

const toRow = ({ vid, dataset, id, ts, ...detail }: StoredEvent): EventRow => ({
  vid,
  dataset,
  id,
  ts,
  detail: JSON.stringify(detail),
});

const fromRow = ({ detail, ...row }: EventRow): StoredEvent => ({ ...row, ...JSON.parse(detail) });

function byVisitor(events: StoredEvent[]): Map<string, StoredEvent[]> {
  const groups = new Map<string, StoredEvent[]>();
  for (const event of events) {
    const key = `${event.dataset} ${event.vid}`;
    const group = groups.get(key);
    if (group) group.push(event);
    else groups.set(key, [event]);
  }
  return groups;
}

export const loadHistory = async (db: Kysely<Tables>, dataset: string, vid: string) =>
  (
    await db.selectFrom("events").selectAll().where("vid", "=", vid).where("dataset", "=", dataset).execute()
  ).map(fromRow);

async function loadHistories(db: Kysely<Tables>, events: StoredEvent[]) {
  const rows: EventRow[][] = [];
  for (const vids of chunks([...new Set(events.map(({ vid }) => vid))])) {
    rows.push(await db.selectFrom("events").selectAll().where("vid", "in", vids).execute());
  }
  return byVisitor(rows.flat().map(fromRow));
}

async function countError(db: Kysely<Tables>, { dataset, agent, day, choice, message }: ErrorEvent) {
  const key = { dataset, agent, day, choice };
  const known = await db
    .selectFrom("errors")
    .select("message")
    .where((row) => row.and(key))
    .execute();
  const fits = known.length < MOST_MESSAGES || known.some((row) => row.message === message);
  await db
    .insertInto("errors")
    .values({ ...key, message: fits ? message : OTHER_MESSAGES, count: 1 })
    .onConflict((conflict) => conflict.columns(ERROR_KEY).doUpdateSet({ count: sql`errors.count + 1` }))
    .execute();
}

const ADD_SUMS = Object.fromEntries(
  SUMS.map((sum) => [sum, sql`${sql.ref(`daily.${sum}`)} + ${sql.ref(`excluded.${sum}`)}`]),
);

/** Stores new events and moves the aggregates by the change in each visitor's tally. Call it in a transaction. */
export async function ingest(db: Kysely<Tables>, events: StoredEvent[]) {
  const histories = await loadHistories(db, events);
  const deltas = new Deltas();
  const fresh: StoredEvent[] = [];
  for (const [visitor, arrivals] of byVisitor(events)) {
    const history = histories.get(visitor) ?? [];
    const ids = new Set(history.map(({ id }) => id));
    const unseen = arrivals.filter(({ id }) => !ids.has(id) && ids.add(id));
    if (!unseen.length) continue;
    deltas.add(tally(history), -1);
    deltas.add(tally([...history, ...unseen]), 1);
    for (const event of unseen) fresh.push(event);
  }

  for (const chunk of chunks(fresh)) await db.insertInto("events").values(chunk.map(toRow)).execute();
  for (const chunk of chunks(deltas.changed)) {
    await db
      .insertInto("daily")
      .values(chunk)
      .onConflict((conflict) => conflict.columns(DAILY_KEY).doUpdateSet(ADD_SUMS))
      .execute();
  }
  for (const event of fresh) if (event.kind === "error") await countError(db, event);
}
