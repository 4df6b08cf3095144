import type { Database } from "./database.ts";
import type { Store } from "./store.ts";

const BATCHES_PER_PAGE = 100;

/** Events that wait for a definition. They are in the database, so that any server which has it can count them. */
export function heldBatches({ db, transact, insert }: Database) {
  return {
    hold: (batches) => transact((locked) => insert(locked, "held", batches, "on conflict do nothing")),
    heldGroups: () =>
      db
        .selectFrom("held")
        .select(["wanted", db.fn.min("at").as("at"), db.fn.sum<number>("size").as("size")])
        .groupBy("wanted")
        .execute(),
    held: (wanted, before) =>
      db
        .selectFrom("held")
        .selectAll()
        .where("wanted", "=", wanted)
        .where("at", "<", before)
        .limit(BATCHES_PER_PAGE)
        .execute(),
    dropHeld: (wanted, ids) =>
      transact(async (locked) => {
        const dropping = locked.deleteFrom("held").where("wanted", "=", wanted).where("id", "in", ids);
        return Number((await dropping.executeTakeFirst()).numDeletedRows);
      }),
  } satisfies Partial<Store>;
}
