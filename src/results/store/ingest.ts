import { type Allowance, pastAllowance } from "./allowances.ts";
import type { Database, Db } from "./database.ts";
import { fromRow, toRow } from "./event-rows.ts";
import { CLOCK_TOLERANCE_MS, type StoredEvent } from "./events.ts";
import { exclusionsFor, marked } from "./exclusions.ts";
import type { Exclusion, RefusedEvent } from "./store.ts";
import type { EventRow } from "./tables.ts";
import { tallyChanges } from "./tally-changes.ts";

export type Job =
  /** Stores `events`, and leaves in `refused` those whose visitor has too many. */
  | { kind: "add"; events: StoredEvent[]; refused: RefusedEvent[] }
  /** Shows `decide` a visitor's events, and stores those that it returns. */
  | { kind: "decide"; dataset: string; vid: string; decide(history: StoredEvent[]): StoredEvent[] };

interface Visitor {
  /** The first `stored` of them were in the database. */
  events: StoredEvent[];
  stored: number;
  ids: Set<string>;
}

/** By data set, then by visitor id. */
type Visitors = Map<string, Map<string, Visitor>>;

/** Adds a visitor without events if there is none yet. */
function visitorIn(visitors: Visitors, { dataset, vid }: { dataset: string; vid: string }): Visitor {
  let byId = visitors.get(dataset);
  if (!byId) {
    byId = new Map();
    visitors.set(dataset, byId);
  }
  let visitor = byId.get(vid);
  if (!visitor) {
    visitor = { events: [], stored: 0, ids: new Set() };
    byId.set(vid, visitor);
  }
  return visitor;
}

function visitorIdsOf(jobs: Job[]): string[] {
  const vids = new Set<string>();
  for (const job of jobs) {
    if (job.kind === "decide") vids.add(job.vid);
    else for (const { vid } of job.events) vids.add(vid);
  }
  return [...vids];
}

function toVisitors(rows: EventRow[]): Visitors {
  const visitors: Visitors = new Map();
  for (const row of rows) {
    const visitor = visitorIn(visitors, row);
    visitor.events.push(fromRow(row));
    visitor.ids.add(row.id);
    visitor.stored++;
  }
  return visitors;
}

/** Gives the jobs' events to their visitors, except for repeats. */
function applyJobs(visitors: Visitors, jobs: Job[]) {
  for (const job of jobs) {
    const incoming = job.kind === "add" ? job.events : job.decide(visitorIn(visitors, job).events);
    for (const event of incoming) {
      const { events, ids } = visitorIn(visitors, event);
      if (ids.has(event.id)) continue;
      ids.add(event.id);
      events.push(event);
    }
  }
}

/** Takes from the visitors the new events that they have no room for, and hands those back to their jobs. */
function refuseExcess(visitors: Visitor[], jobs: Job[]) {
  const excess = new Map<StoredEvent, Allowance>();
  for (const visitor of visitors) {
    const own = pastAllowance(visitor.events, visitor.stored);
    for (const [event, allowance] of own) excess.set(event, allowance);
    if (own.length) visitor.events = visitor.events.filter((event) => !excess.has(event));
  }
  if (!excess.size) return;
  for (const job of jobs) {
    if (job.kind !== "add") continue;
    for (const event of job.events) {
      const allowance = excess.get(event);
      if (allowance) job.refused.push({ ...event, allowance });
    }
  }
}

function asStored(event: StoredEvent, now: number, exclusions: Exclusion[]): StoredEvent {
  // Set in place: a copy of every selection would cost the collector a good part of its rate.
  const lag = now - event.ts;
  if (!("agents" in event) || lag > CLOCK_TOLERANCE_MS) event.lag = lag;
  return exclusions.length ? marked(event, exclusions) : event;
}

/** Stores new events and moves the aggregates by the change in each visitor's tally. Call it in a transaction. */
export async function ingest(database: Database, db: Db, jobs: Job[]) {
  const vids = visitorIdsOf(jobs);
  await database.lockVisitors(db, vids);
  const [rows, exclusions] = await Promise.all([
    database.rowsOf(db, "events", vids),
    exclusionsFor(database, db, vids),
  ]);
  const byDataset = toVisitors(rows);
  applyJobs(byDataset, jobs);
  const visitors: Visitor[] = [];
  for (const byId of byDataset.values()) for (const visitor of byId.values()) visitors.push(visitor);
  refuseExcess(visitors, jobs);
  const added: StoredEvent[] = [];
  const changes = tallyChanges();
  const now = Date.now();
  for (const { events, stored } of visitors) {
    if (stored === events.length) continue;
    const before = events.slice(0, stored);
    const fresh = events.slice(stored).map((event) => asStored(event, now, exclusions));
    added.push(...fresh);
    changes.replace(before, [...before, ...fresh]);
  }
  await database.insert(db, "events", added.map(toRow));
  await changes.save(database, db);
}
