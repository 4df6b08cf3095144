import { sql } from "kysely";
import { UserError } from "../../base/user-error.ts";
import { type Database, type Db, pagesOf } from "./database.ts";
import { DATA_TABLES, type DataTable } from "./tables.ts";

export type Progress = (table: DataTable, copied: number, total: number) => void;

/** What is compared after a copy: the rows, and for counts their sum. */
async function countRows(db: Db, table: DataTable) {
  const counted = ["daily", "segments", "late", "errors"].includes(table)
    ? sql`coalesce(sum(count), 0)`
    : sql`0`;
  const query = sql<{
    rows: number;
    sum: number;
  }>`select count(*) as rows, ${counted} as sum from ${sql.table(table)}`;
  return (await query.execute(db)).rows[0] as { rows: number; sum: number };
}

/** Copies one state of a database into an empty one, or with `replaces` into any, whole or not at all. Returns the rows of each table. */
export const copyDatabase = (source: Database, target: Database, onProgress?: Progress, replaces = false) =>
  source.snapshot((from) =>
    target.transact(async (to) => {
      await target.lockAllVisitors(to);
      for (const table of replaces ? [] : (["events", "daily"] as const)) {
        if (await to.selectFrom(table).select("dataset").limit(1).executeTakeFirst())
          throw new UserError(
            `${target.name} already holds counts. Copy into an empty database. Nothing was changed.`,
          );
      }
      const copied = {} as Record<DataTable, number>;
      for (const table of DATA_TABLES) {
        // A server that has run on the empty database has left its own records.
        await to.deleteFrom(table).execute();
        const expected = await countRows(from, table);
        copied[table] = 0;
        for await (const rows of pagesOf(from, table)) {
          await target.insert(to, table, rows);
          copied[table] += rows.length;
          onProgress?.(table, copied[table], expected.rows);
        }
        const found = await countRows(to, table);
        if (found.rows !== expected.rows || found.sum !== expected.sum)
          throw new UserError(
            `The copy of "${table}" has ${found.rows} rows that count ${found.sum}, not ${expected.rows} that count ${expected.sum}. Nothing was changed.`,
          );
      }
      return copied;
    }),
  );
