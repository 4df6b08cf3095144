import { adding, type Database, type Db } from "./database.ts";
import { fromRow, toRow } from "./event-rows.ts";
import type { ErrorEvent, StoredEvent } from "./events.ts";
import { DailySums } from "./sums.ts";
import { SUMS, type Tables } from "./tables.ts";
import { tally } from "./tally.ts";

/** Each commit reads its visitors' events, so one visitor must not be able to make that slow. */
export const MAX_VISITOR_EVENTS = 2000;
/** Anyone can send an error, so the distinct messages of a variation and day are bounded. */
const MAX_MESSAGES = 20;
const OTHER_MESSAGES = "(other errors)";

export type Job =
  | { events: StoredEvent[]; refused: StoredEvent[] }
  | { dataset: string; vid: string; decide(history: StoredEvent[]): StoredEvent[] };

interface Visitor {
  /** The first `stored` of them were in the database. */
  events: StoredEvent[];
  stored: number;
}

async function countErrors(database: Database, db: Db, events: ErrorEvent[]) {
  const known = new Map<string, Set<string>>();
  const rows = new Map<string, Tables["errors"]>();
  for (const event of events) {
    const { dataset, agent, day, choice } = event;
    const key = { dataset, agent, day, choice };
    const name = Object.values(key).join(" ");
    const query = db
      .selectFrom("errors")
      .select("message")
      .where((row) => row.and(key));
    const messages = known.get(name) ?? new Set((await query.execute()).map(({ message }) => message));
    known.set(name, messages);
    if (messages.size < MAX_MESSAGES) messages.add(event.message);
    const message = messages.has(event.message) ? event.message : OTHER_MESSAGES;
    const count = (rows.get(`${name} ${message}`)?.count ?? 0) + 1;
    rows.set(`${name} ${message}`, { ...key, message, count });
  }
  const sorted = [...rows.keys()].sort().map((key) => rows.get(key) as Tables["errors"]);
  await database.insert(db, "errors", sorted, adding("errors"));
}

/** Stores new events and moves the aggregates by the change in each visitor's tally. Call it in a transaction. */
export async function ingest(database: Database, db: Db, jobs: Job[]) {
  const wanted = new Set<string>();
  for (const job of jobs) for (const { vid } of "events" in job ? job.events : [job]) wanted.add(vid);
  const vids = [...wanted];
  await database.lockVisitors(db, vids);

  const datasets = new Map<string, Map<string, Visitor>>();
  const visitorOf = ({ dataset, vid }: { dataset: string; vid: string }) => {
    const visitors =
      datasets.get(dataset) ?? (datasets.set(dataset, new Map()).get(dataset) as Map<string, Visitor>);
    return visitors.get(vid) ?? (visitors.set(vid, { events: [], stored: 0 }).get(vid) as Visitor);
  };
  for (const row of await database.eventsOf(db, vids)) {
    const visitor = visitorOf(row);
    visitor.stored = visitor.events.push(fromRow(row));
  }

  const fresh: StoredEvent[] = [];
  for (const job of jobs) {
    for (const event of "events" in job ? job.events : job.decide(visitorOf(job).events)) {
      const { events } = visitorOf(event);
      if (events.some(({ id }) => id === event.id)) continue;
      if (events.length < MAX_VISITOR_EVENTS) {
        events.push(event);
        fresh.push(event);
      } else if ("events" in job) job.refused.push(event);
    }
  }

  const deltas = new DailySums();
  for (const visitors of datasets.values()) {
    for (const { events, stored } of visitors.values()) {
      if (stored === events.length) continue;
      if (stored) deltas.add(tally(events.slice(0, stored)), -1);
      deltas.add(tally(events));
    }
  }
  await database.insert(db, "events", fresh.map(toRow));
  const changed = deltas.rows.filter((row) => SUMS.some((sum) => row[sum] !== 0));
  await database.insert(db, "daily", changed, adding("daily"));
  await countErrors(
    database,
    db,
    fresh.filter((event) => event.kind === "error"),
  );
}
