import { setTimeout as sleep } from "node:timers/promises";
import { valueReader } from "../amounts/read-value.ts";
import type { Database, Db } from "./database.ts";
import type { StoredEvent } from "./events.ts";
import { exclusionsFor, marked } from "./exclusions.ts";
import { underRules } from "./goal-rules.ts";
import { restorePrecision } from "./precision.ts";
import { type Restate, restatements, rewrite } from "./rewrite.ts";
import type { CountingRules } from "./store.ts";
import { firstSelections, isOfEarlierFormat } from "./tally.ts";

/** Few enough that the events which arrive meanwhile wait only briefly for their turn. */
const VISITORS_PER_STEP = 500;
/** Longer than a server sleeps between its tries for SQLite's one write lock. */
const PAUSE_MS = 15;

function goalRestater({ goals, rates }: CountingRules) {
  const known = new Map(
    goals.map((goal) => [goal.code, { goal, readValue: valueReader(goal.value?.currency, rates) }]),
  );
  return (event: StoredEvent): StoredEvent => {
    const rules = "agents" in event && known.get(event.goal);
    if (!rules) return event;
    // A rate may have been added since, or the goal's currency.
    const value = event.problem && rules.goal.value && rules.readValue(event.amount, event.currency);
    const worth = typeof value === "number" && {
      value,
      problem: undefined,
      amount: undefined,
      currency: undefined,
    };
    return { ...underRules(rules.goal, { ...event, ...worth, order: event.order ?? "" }), lag: event.lag };
  };
}

/** Brings the errors of a visitor who was never selected under the rule that those do not count. */
function withErrorsOfToday(events: StoredEvent[]): StoredEvent[] {
  const selected = firstSelections(events);
  return events.map((event) =>
    isOfEarlierFormat(event) && !selected.has(event.agent) ? { ...event, lag: 0 } : event,
  );
}

async function* pagesOfVisitors(db: Db) {
  for (let after = ""; ; ) {
    const page = await db
      .selectFrom("events")
      .select("vid")
      .distinct()
      .where("vid", ">", after)
      .orderBy("vid")
      .limit(VISITORS_PER_STEP)
      .execute();
    const last = page.at(-1);
    if (!last) return;
    yield page.map(({ vid }) => vid);
    after = last.vid;
    // SQLite answers at once, so without this nothing else would run until the last page.
    await new Promise(setImmediate);
  }
}

/** Each visitor's events and counts change in one transaction, so a recount that is cut short can be run again. */
export async function recount(
  database: Database,
  rules?: CountingRules,
  onlyVisitor?: string,
): Promise<number> {
  const restateGoal = rules && goalRestater(rules);
  async function restaterFor(db: Db, vids: string[]): Promise<Restate> {
    const exclusions = await exclusionsFor(database, db, vids);
    return (events) =>
      (restateGoal ? withErrorsOfToday(events).map(restateGoal) : events).map((event) =>
        marked(event, exclusions),
      );
  }

  let changed = 0;
  for await (const page of onlyVisitor ? [[onlyVisitor]] : pagesOfVisitors(database.db)) {
    // Most visitors need no change, and are found out without holding up any write.
    const vids = await database.snapshot(async (db) => {
      const found = restatements(await database.rowsOf(db, "events", page), await restaterFor(db, page));
      return [...new Set([...found].flatMap((visitor) => visitor.changed.map(({ vid }) => vid)))];
    });
    if (!vids.length) continue;
    changed += await database.transact(async (db) => {
      await database.lockVisitors(db, vids);
      return rewrite(database, db, vids, await restaterFor(db, vids));
    });
    await sleep(PAUSE_MS);
  }
  await restorePrecision(database);
  return changed;
}
