import { sql } from "kysely";
import { type Database, pagesOf } from "./database.ts";
import { fromRow } from "./event-rows.ts";
import type { StoredEvent } from "./events.ts";
import { groupCommits } from "./group-commit.ts";
import { ingest, type Job } from "./ingest.ts";
import type { RefusedEvent, Store } from "./store.ts";

/** Few enough that a request for the script waits only milliseconds for a step. */
const VISITORS_PER_SWEEP = 250;
/** What a decision counts for in the size of a commit, since its events are not known before it runs. */
const EVENTS_PER_DECISION = 10;

const concerns = (event: StoredEvent, agent: string) =>
  "agents" in event ? event.agents.includes(agent) : event.agent === agent;

/** The rows that belong to single visitors: storing, reading and removing them. */
export function visitorRows(database: Database) {
  const { db } = database;
  const commits = groupCommits<Job>(database.writers, (jobs) =>
    database.transact((locked) => ingest(database, locked, jobs)),
  );

  const removeIdle = (vids: string[], time: number) =>
    database.transact(async (locked) => {
      await database.lockVisitors(locked, vids);
      // A visitor may have sent an event since the caller found them idle, and then keeps all of theirs.
      const active = locked
        .selectFrom("events")
        .select("vid")
        .where("vid", "in", vids)
        .where("ts", ">=", time);
      const result = await locked
        .deleteFrom("events")
        .where("vid", "in", vids)
        .where("vid", "not in", active)
        .executeTakeFirst();
      return Number(result.numDeletedRows);
    });

  return {
    async add(events) {
      const refused: RefusedEvent[] = [];
      await commits.add({ kind: "add", events, refused }, events.length);
      return refused;
    },

    async withVisitor(dataset, vid, decide) {
      // One caller's mistake must not fail the others in its commit.
      const errors: unknown[] = [];
      const guarded = (history: StoredEvent[]) => {
        try {
          return decide(history);
        } catch (error) {
          errors.push(error);
          return [];
        }
      };
      await commits.add({ kind: "decide", dataset, vid, decide: guarded }, EVENTS_PER_DECISION);
      if (errors.length) throw errors[0];
    },

    async erase(vid) {
      const removed = await removeIdle([vid], Number.MAX_SAFE_INTEGER);
      await database.transact(async (locked) => {
        for (const table of ["held", "exclusions"] as const)
          await locked.deleteFrom(table).where("vid", "=", vid).execute();
      });
      await database.scrub?.();
      return removed;
    },

    async expire(time, signal) {
      let removed = 0;
      let after: string | undefined = "";
      while (after !== undefined && !signal?.aborted) {
        const page: { vid: string; last: number }[] = await db
          .selectFrom("events")
          .select(["vid", db.fn.max("ts").as("last")])
          .where("vid", ">", after)
          .groupBy("vid")
          .orderBy("vid")
          .limit(VISITORS_PER_SWEEP)
          .execute();
        const idle = page.filter(({ last }) => last < time).map(({ vid }) => vid);
        if (idle.length) removed += await removeIdle(idle, time);
        after = page.at(-1)?.vid;
        // SQLite answers at once, so without this no request would be served until the last page.
        await new Promise(setImmediate);
      }
      return removed;
    },

    async *eventPages({ dataset, agent, from, thru }) {
      const isWanted = (event: StoredEvent) =>
        (from === undefined || event.day >= from) &&
        (thru === undefined || event.day <= thru) &&
        (!agent || concerns(event, agent));
      for await (const rows of pagesOf(db, "events", sql`dataset = ${dataset}`))
        yield rows.map(fromRow).filter(isWanted);
    },

    async close() {
      await commits.drain();
      await database.secure?.().catch(() => {});
      await db.destroy();
    },
  } satisfies Partial<Store>;
}
