import { sql } from "kysely";
import { type Database, pagesOf } from "./database.ts";
import { hasSegments, SEGMENT_KINDS, type Segments } from "./segments.ts";
import type { Filter, LateTotal, Store, Total } from "./store.ts";
import { OVERLAPPING } from "./sums.ts";
import { SUMS } from "./tables.ts";

const ROWS_PER_INSERT = 5000;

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
  // A list has a trait if taking the trait out changes it. LIKE would ignore letter case in SQLite, and not in PostgreSQL.
  const list = sql`(',' || traits || ',')`;
  const all = sql.join(
    traits.map((trait) => sql`replace(${list}, ${`,${trait},`}, '') <> ${list}`),
    sql` and `,
  );
  return sql<boolean>`(${all} or traits = ${OVERLAPPING + traits.join()})`;
}

function within(segments: Segments) {
  const tests = SEGMENT_KINDS.filter((kind) => segments[kind]).map(
    (kind) => sql`${sql.ref(kind)} = ${segments[kind]}`,
  );
  return sql<boolean>`${sql.join([sql`true`, ...tests], sql` and `)}`;
}

/** Reading and replacing the daily aggregates. */
export function aggregates(database: Database) {
  const { db } = database;
  return {
    totals({ traits = [], segments = {}, by = [], ...filter }) {
      const groups = ["agent", "choice", "policy", "split", "metric", ...by] as const;
      const asksForSegments = hasSegments(segments) || SEGMENT_KINDS.some((kind) => by.includes(kind));
      // The table of segments has every column of the other, so its type serves for both.
      const table = (asksForSegments ? "segments" : "daily") as "segments";
      return db
        .selectFrom(table)
        .select([...groups, ...SUMS.map((sum) => db.fn.sum(sum).as(sum))])
        .where(matching(filter))
        .where(having(traits, by.includes("traits")))
        .where(within(segments))
        .groupBy(groups)
        .orderBy(sql.raw(groups.join()))
        .execute() as Promise<Total[]>;
    },

    lateTotals({ traits = [], segments = {}, ...filter }, by) {
      const groups = ["agent", "choice", "policy", "split", "metric"] as const;
      return db
        .selectFrom("late")
        .select([...groups, sql.ref(by).as("day"), ...SUMS.map((sum) => db.fn.sum(sum).as(sum))])
        .select([
          sql`sum(visitors * delay)`.as("delays"),
          sql`sum(visitors * delay * delay)`.as("delaySquares"),
        ])
        .where(matching(filter))
        .where(having(traits, false))
        .where(within(segments))
        .groupBy([...groups, sql.ref(`late.${by}`)])
        .execute() as Promise<LateTotal[]>;
    },

    errors: (filter) =>
      db
        .selectFrom("errors")
        .select(["agent", "choice", "message", db.fn.sum<number>("count").as("count")])
        .where(matching(filter))
        .groupBy(["agent", "choice", "message"])
        // The fourth column is the sum, whose name is also that of a column of the table.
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
        const daysByAgent = new Map<string, Set<string>>();
        for (const { agent, day } of rows) {
          const days = daysByAgent.get(agent) ?? new Set();
          days.add(day);
          daysByAgent.set(agent, days);
        }
        for (const [agent, days] of daysByAgent)
          await locked
            .deleteFrom("daily")
            .where(matching({ dataset, agent }))
            .where("day", "in", [...days])
            .execute();
        for (let start = 0; start < rows.length; start += ROWS_PER_INSERT)
          await database.insert(locked, "daily", rows.slice(start, start + ROWS_PER_INSERT));
      }),

    dailyPages: (filter) => pagesOf(db, "daily", matching(filter)),
    segmentPages: (filter) => pagesOf(db, "segments", matching(filter)),
  } satisfies Partial<Store>;
}
