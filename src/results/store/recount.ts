import type { Goal } from "../../project/schema/settings.ts";
import type { Database, Db } from "./database.ts";
import { fromRow, toRow } from "./event-rows.ts";
import type { StoredEvent } from "./events.ts";
import { underRules } from "./goal-rules.ts";
import type { EventRow } from "./tables.ts";
import { tallyChanges } from "./tally-changes.ts";

/** Few enough that the events which arrive meanwhile wait only briefly for their turn. */
const VISITORS_PER_STEP = 500;

const REPLACING = "on conflict (vid, dataset, id) do update set detail = excluded.detail";

function restate(event: StoredEvent, goals: Map<string, Goal>): StoredEvent {
  if (!("agents" in event)) return event;
  const goal = goals.get(event.goal);
  return goal ? underRules(goal, { ...event, order: event.order ?? "" }) : event;
}

/** Returns how many of these visitors had an event to change. Call it in a transaction. */
async function recountVisitors(database: Database, db: Db, vids: string[], goals: Map<string, Goal>) {
  await database.lockVisitors(db, vids);
  const rowsByVisitor = new Map<string, EventRow[]>();
  for (const row of await database.eventsOf(db, vids)) {
    const key = `${row.dataset} ${row.vid}`;
    if (!rowsByVisitor.get(key)?.push(row)) rowsByVisitor.set(key, [row]);
  }
  const changes = tallyChanges();
  const rewritten: EventRow[] = [];
  let visitors = 0;
  for (const rows of rowsByVisitor.values()) {
    const before = rows.map(fromRow);
    const after = before.map((event) => restate(event, goals));
    const changed = after.map(toRow).filter(({ detail }, index) => detail !== rows[index]?.detail);
    if (!changed.length) continue;
    visitors++;
    rewritten.push(...changed);
    changes.replace(before, after);
  }
  await database.insert(db, "events", rewritten, REPLACING);
  await changes.save(database, db);
  return visitors;
}

/** Each visitor's events and counts change in one transaction, so a recount that is cut short can be run again. */
export async function recount(database: Database, goals: Goal[]): Promise<number> {
  const goalsByCode = new Map(goals.map((goal) => [goal.code, goal]));
  let changed = 0;
  for (let after: string | undefined = ""; after !== undefined; ) {
    const page: { vid: string }[] = await database.db
      .selectFrom("events")
      .select("vid")
      .distinct()
      .where("vid", ">", after)
      .orderBy("vid")
      .limit(VISITORS_PER_STEP)
      .execute();
    const vids = page.map(({ vid }) => vid);
    if (vids.length)
      changed += await database.transact((db) => recountVisitors(database, db, vids, goalsByCode));
    after = vids.at(-1);
    // SQLite answers at once, so without this no request would be served until the last step.
    await new Promise(setImmediate);
  }
  return changed;
}
