import { type Kysely, sql } from "kysely";
import { groupCommits } from "./group-commit.ts";
import { ingest, loadHistory } from "./ingest.ts";
import type { Transact } from "./migrations.ts";
import type { Store, StoredEvent, Total } from "./store.ts";
import { SUMS, type Tables } from "./tables.ts";

/** The store on a migrated database. `transact` must keep other writers out while it runs. */
export function sqlStore(db: Kysely<Tables>, transact: Transact): Store {
  const commits = groupCommits<StoredEvent>((events) => transact((locked) => ingest(locked, events)));
  return {
    add: commits.add,

    withVisitor: (dataset, vid, decide) =>
      transact(async (locked) => ingest(locked, decide(await loadHistory(locked, dataset, vid)))),

    totals: (dataset) =>
      db
        .selectFrom("daily")
        .select(["agent", "choice", "policy", "metric", ...SUMS.map((sum) => db.fn.sum(sum).as(sum))])
        .where("dataset", "=", dataset)
        .groupBy(["agent", "choice", "policy", "metric"])
        .execute() as Promise<Total[]>,

    errors: (dataset) =>
      db
        .selectFrom("errors")
        .select(["agent", "choice", "message", db.fn.sum<number>("count").as("count")])
        .where("dataset", "=", dataset)
        .groupBy(["agent", "choice", "message"])
        .orderBy(sql`4`, "desc")
        .orderBy("message")
        .execute(),

    async ping() {
      await db.selectFrom("migrations").selectAll().limit(1).execute();
    },

    async close() {
      await commits.drain();
      await db.destroy();
    },
  };
}
