import type { Database, Db } from "./database.ts";
import { fromRow, toRow } from "./event-rows.ts";
import type { StoredEvent } from "./events.ts";
import { noteImprecise } from "./precision.ts";
import type { EventRow } from "./tables.ts";
import { tallyChanges } from "./tally-changes.ts";

const REPLACING = "on conflict (vid, dataset, id) do update set detail = excluded.detail";

/** Gives all of one visitor's events anew, in the same order. */
export type Restate = (events: StoredEvent[]) => StoredEvent[];

/** The visitors of these rows whose events would change. */
export function* restatements(rows: EventRow[], restate: Restate) {
  const rowsByVisitor = new Map<string, EventRow[]>();
  for (const row of rows) {
    const key = `${row.dataset} ${row.vid}`;
    if (!rowsByVisitor.get(key)?.push(row)) rowsByVisitor.set(key, [row]);
  }
  for (const own of rowsByVisitor.values()) {
    const before = own.map(fromRow);
    const after = restate(before);
    const changed = after.map(toRow).filter(({ detail }, index) => detail !== own[index]?.detail);
    if (changed.length) yield { before, after, changed };
  }
}

/**
 * Changes stored events, and moves the aggregates by the difference, so that the counts of visitors whose events are
 * gone stay as they are. Returns how many visitors changed. Call it in a transaction that has locked them.
 */
export async function rewrite(database: Database, db: Db, vids: string[], restate: Restate) {
  const found = [...restatements(await database.rowsOf(db, "events", vids), restate)];
  const changes = tallyChanges();
  for (const { before, after } of found) changes.replace(before, after);
  await database.insert(
    db,
    "events",
    found.flatMap(({ changed }) => changed),
    REPLACING,
  );
  const { daily } = await changes.save(database, db);
  await noteImprecise(database, db, daily);
  return found.length;
}
