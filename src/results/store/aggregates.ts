import { sql } from "kysely";
import { OWN_DATASETS } from "../../base/defaults.ts";
import { type Database, pagesOf } from "./database.ts";
import { hasSegments, SEGMENT_KINDS, type Segments } from "./segments.ts";
import type { Filter, HourTotal, LateTotal, Store, Total } from "./store.ts";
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

/** An exclusion leaves rows of zeros, which must not pass for days with visitors. An import may mean its zeros. */
const counting = (filter: Filter) =>
  OWN_DATASETS.includes(filter.dataset) ? sql<boolean>`${matching(filter)} and count <> 0` : matching(filter);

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

/** Reading the daily aggregates. */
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
        .where(counting(filter))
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
        .where(counting(filter))
        .where(having(traits, false))
        .where(within(segments))
        .groupBy([...groups, sql.ref(`late.${by}`)])
        .execute() as Promise<LateTotal[]>;
    },

    errors: (filter) =>
      db
        .selectFrom("errors")
        .select(["agent", "choice", "message", db.fn.sum<number>("count").as("count")])
        .where(counting(filter))
        .groupBy(["agent", "choice", "message"])
        // The fourth column is the sum, whose name is also that of a column of the table.
        .orderBy(sql`4`, "desc")
        .orderBy("message")
        .execute(),

    datasets: async () =>
      (await db.selectFrom("daily").select("dataset").distinct().orderBy("dataset").execute()).map(
        (row) => row.dataset,
      ),

    async busiestHours(filter, by, hours) {
      const hour = sql.ref(by);
      const query = sql<HourTotal>`select ${hour} as hour, choice, split, sum(visitors) as visitors from hours
        where ${matching(filter)} and visitors > 0 and ${hour} in (
          select ${hour} from hours where ${matching(filter)} group by 1 order by sum(visitors) desc limit ${sql.lit(hours)})
        group by 1, 2, 3`;
      return (await query.execute(db)).rows;
    },

    dailyPages: (filter) => pagesOf(db, "daily", counting(filter)),
    segmentPages: (filter) => pagesOf(db, "segments", counting(filter)),
  } satisfies Partial<Store>;
}
