import { sql } from "kysely";
import { type Database, pagesOf } from "./database.ts";
import type { Filter, Store, Total } from "./store.ts";
import { OVERLAPPING } from "./sums.ts";
import { SUMS } from "./tables.ts";

const matching = ({ dataset, agent, from, thru }: Filter) =>
  sql<boolean>`${sql.join(
    [
      sql`dataset = ${dataset}`,
      ...(agent ? [sql`agent = ${agent}`] : []),
      ...(from ? [sql`day >= ${from}`] : []),
      ...(thru ? [sql`day <= ${thru}`] : []),
    ],
    sql` and `,
  )}`;

function having(traits: string[], keepsOverlapping: boolean) {
  if (!traits.length)
    return keepsOverlapping ? sql<boolean>`true` : sql<boolean>`substr(traits, 1, 1) <> ${OVERLAPPING}`;
  // LIKE would ignore letter case in one database and not in the other.
  const list = sql`(',' || traits || ',')`;
  const all = sql.join(
    traits.map((trait) => sql`replace(${list}, ${`,${trait},`}, '') <> ${list}`),
    sql` and `,
  );
  return sql<boolean>`(${all} or traits = ${OVERLAPPING + traits.join()})`;
}

/** Reading and replacing the daily aggregates. */
export const aggregates = (database: Database, { db } = database) =>
  ({
    totals({ traits = [], by = [], ...filter }) {
      const groups = ["agent", "choice", "policy", "split", "metric", ...by] as const;
      return db
        .selectFrom("daily")
        .select([...groups, ...SUMS.map((sum) => db.fn.sum(sum).as(sum))])
        .where(matching(filter))
        .where(having(traits, by.includes("traits")))
        .groupBy(groups)
        .orderBy(sql.raw(groups.join()))
        .execute() as Promise<Total[]>;
    },

    errors: (filter) =>
      db
        .selectFrom("errors")
        .select(["agent", "choice", "message", db.fn.sum<number>("count").as("count")])
        .where(matching(filter))
        .groupBy(["agent", "choice", "message"])
        .orderBy(sql`4`, "desc")
        .orderBy("message")
        .execute(),

    datasets: async () =>
      (await db.selectFrom("daily").select("dataset").distinct().orderBy("dataset").execute()).map(
        (row) => row.dataset,
      ),

    replaceDays: (dataset, rows) =>
      database.transact(async (locked) => {
        await database.lock(locked, `import ${dataset}`);
        const days = new Map<string, Set<string>>();
        for (const { agent, day } of rows) days.set(agent, (days.get(agent) ?? new Set()).add(day));
        for (const [agent, list] of days)
          await locked
            .deleteFrom("daily")
            .where(matching({ dataset, agent }))
            .where("day", "in", [...list])
            .execute();
        for (let start = 0; start < rows.length; start += 5000)
          await database.insert(locked, "daily", rows.slice(start, start + 5000));
      }),

    dailyPages: (filter) => pagesOf(db, "daily", matching(filter)),
  }) satisfies Partial<Store>;
