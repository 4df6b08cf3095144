import { randomBytes, randomUUID } from "node:crypto";
import { adding, type Database } from "./database.ts";
import type { Store } from "./store.ts";

const FETCHES_KEPT = 100;
const PROBE_BYTES = 6000;

/** What the server keeps about itself: earlier weights and states, fetches, usage and notes. */
export function records(database: Database) {
  const { db, transact, insert } = database;
  return {
    splits: () => db.selectFrom("splits").selectAll().orderBy("since").execute(),
    addSplits: (rows) => transact((locked) => insert(locked, "splits", rows, "on conflict do nothing")),
    states: () => db.selectFrom("states").selectAll().orderBy("since").execute(),
    addStates: (rows) => transact((locked) => insert(locked, "states", rows, "on conflict do nothing")),

    fetches: async () =>
      (await db.selectFrom("fetches").selectAll().orderBy("at", "desc").execute()).map((row) => ({
        ...row,
        ok: row.ok !== 0,
      })),
    addFetch: (record) =>
      transact(async (locked) => {
        // PostgreSQL refuses text with a NUL, and a lone surrogate is not UTF-8.
        const message = record.message.replace(/[\0\p{Cs}]/gu, "");
        await insert(
          locked,
          "fetches",
          [{ ...record, message, ok: record.ok ? 1 : 0 }],
          "on conflict do nothing",
        );
        const own = locked.selectFrom("fetches").select("at").where("source", "=", record.source);
        await locked
          .deleteFrom("fetches")
          .where("source", "=", record.source)
          .where("at", "not in", own.orderBy("at", "desc").limit(FETCHES_KEPT))
          .execute();
      }),

    async usage(from, thru) {
      const rows = await db
        .selectFrom("usage")
        .select(["kind", db.fn.sum<number>("count").as("count")])
        .where("day", ">=", from)
        .where("day", "<=", thru)
        .groupBy("kind")
        .execute();
      return Object.fromEntries(rows.map(({ kind, count }) => [kind, count]));
    },
    async lastDayInUse(before) {
      const latest = db
        .selectFrom("usage")
        .select("day")
        .where("day", "<", before)
        .orderBy("day", "desc")
        .limit(1);
      return (await latest.executeTakeFirst())?.day;
    },
    addUsage(day, usage) {
      const rows = Object.keys(usage)
        .sort()
        .map((kind) => ({ day, kind, count: usage[kind] as number }));
      return transact((locked) => insert(locked, "usage", rows, adding("usage")));
    },

    async getNote(key) {
      const note = await db
        .selectFrom("notes")
        .select("value")
        .where("key", "=", key)
        .where("expires", ">", Date.now())
        .executeTakeFirst();
      return note?.value;
    },
    setNote: (key, value, expires = Number.MAX_SAFE_INTEGER) =>
      transact((locked) =>
        insert(
          locked,
          "notes",
          [{ key, value, expires }],
          "on conflict (key) do update set value = excluded.value, expires = excluded.expires",
        ),
      ),
    claim: (key, expires) =>
      transact(async (locked) => {
        await database.lock(locked, "claims");
        await locked.deleteFrom("notes").where("expires", "<=", Date.now()).execute();
        const result = await locked
          .insertInto("notes")
          .values({ key, value: "", expires })
          .onConflict((conflict) => conflict.doNothing())
          .executeTakeFirst();
        return !!result.numInsertedOrUpdatedRows;
      }),

    probe: () =>
      transact(async (locked) => {
        // No visitor has the empty id. The row is large enough to need pages that the database does not have yet.
        const row = {
          vid: "",
          dataset: "probe",
          id: randomUUID(),
          ts: 0,
          detail: randomBytes(PROBE_BYTES).toString("base64"),
        };
        await insert(locked, "events", [row]);
        await locked.deleteFrom("events").where("vid", "=", "").where("id", "=", row.id).execute();
      }),

    async ping() {
      await database.secure?.();
      await db.selectFrom("migrations").selectAll().limit(1).execute();
    },
  } satisfies Partial<Store>;
}
