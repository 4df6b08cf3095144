import { mkdir } from "node:fs/promises";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Kysely, type SqliteDatabase, SqliteDialect, sql } from "kysely";
import Sqlite from "libsql";
import { columnsOf, type Database, type Db, quoted } from "./database.ts";
import { checkVersion } from "./migrations.ts";
import type { EventRow, Tables } from "./tables.ts";

const LOCK_WAIT_MS = 3000;
const MAX_STATEMENTS = 200;
/** A call into the native driver costs more than a row does, so one statement inserts as many rows as fit of these. */
const STATEMENT_ROWS = [64, 8, 1];

const PRAGMAS = [
  // Nearly every event lands on a page of its own, so smaller pages mean less to write.
  "page_size = 2048",
  // The write-ahead log lets `report` read while `serve` writes, and "full" flushes it before a commit returns.
  "journal_mode = wal",
  "synchronous = full",
  // An erased visitor's events are overwritten, not left in free pages.
  "secure_delete = on",
  // A negative size is in KiB.
  "cache_size = -16000",
  // Copy the log into the database every 20,000 pages, and then cut it back to 64 MiB.
  "wal_autocheckpoint = 20000",
  "journal_size_limit = 67108864",
  // In milliseconds. `inTransaction` does the waiting from here on.
  "busy_timeout = 5",
];

/** Random, so that two processes do not keep trying at the same moments. */
const retryDelayMs = () => 2 + Math.random() * 10;

const isBusy = (error: unknown) => /^SQLITE_(BUSY|LOCKED)/.test((error as { code?: string }).code ?? "");

export async function connectSqlite(file: string): Promise<Database> {
  if (file !== ":memory:") await mkdir(dirname(file), { recursive: true });
  const connection = new Sqlite(file);
  const statements = new Map<string, Sqlite.Statement>();
  const prepare = (text: string) => {
    if (statements.size > MAX_STATEMENTS) statements.clear();
    const statement = statements.get(text) ?? connection.prepare(text);
    statements.set(text, statement);
    return statement;
  };
  const close = () => {
    statements.clear();
    connection.close();
  };
  const db = new Kysely<Tables>({
    dialect: new SqliteDialect({ database: { prepare, close } as unknown as SqliteDatabase }),
  });

  async function inTransaction<Result>(begin: string, work: (db: Db) => Promise<Result>): Promise<Result> {
    // While another process has the lock, we sleep and try again. SQLite's own busy_timeout would block the event
    // loop, and with it the serving of the script.
    const deadline = Date.now() + LOCK_WAIT_MS;
    for (;;) {
      let begun = false;
      try {
        return await db.connection().execute(async (own) => {
          connection.exec(begin);
          begun = true;
          try {
            const result = await work(own);
            connection.exec("commit");
            return result;
          } catch (error) {
            // A cached statement that failed may throw the same error when it is next run, so all are prepared anew.
            statements.clear();
            if (connection.inTransaction) connection.exec("rollback");
            throw error;
          }
        });
      } catch (error) {
        if (begun || !isBusy(error) || Date.now() > deadline) throw error;
      }
      await sleep(retryDelayMs());
    }
  }

  const database: Database = {
    db,
    name: file,
    writers: 1,
    ddl: (statement) => statement.replaceAll("KEY", "text not null").replace("CLUSTERED", "without rowid"),
    tableNames: async (own) =>
      (await sql<{ name: string }>`select name from sqlite_master`.execute(own)).rows.map(({ name }) => name),
    // "Immediate" takes the one write lock first, so no other lock is needed.
    transact: (work) => inTransaction("begin immediate", work),
    lock: async () => {},
    lockVisitors: async () => {},
    snapshot: (work) => inTransaction("begin", work),

    async insert(_, table, rows, ending = "") {
      const columns = columnsOf(table);
      let next = 0;
      for (const size of STATEMENT_ROWS) {
        if (rows.length - next < size) continue;
        const places = Array(size).fill(`(${columns.map(() => "?")})`);
        // A failure ends the transaction anyway. "or rollback" tells SQLite so, and it then keeps no journal
        // for undoing this statement alone.
        const statement = prepare(
          `insert or rollback into ${table} (${quoted(columns)}) values ${places} ${ending}`,
        );
        for (; next + size <= rows.length; next += size) {
          const values: unknown[] = [];
          for (const row of rows.slice(next, next + size))
            for (const column of columns) values.push(Reflect.get(row, column));
          statement.run(values);
        }
      }
    },

    async eventsOf(_, vids) {
      // The rows come back as one JSON text, which is cheaper than fetching each from the driver.
      const statement = prepare(
        `select json_group_array(json_object('vid', vid, 'dataset', dataset, 'id', events.id, 'ts', ts, 'detail', detail)) as rows
         from json_each(?) as wanted cross join events on vid = wanted.value`,
      );
      return JSON.parse((statement.get([JSON.stringify(vids)]) as { rows: string }).rows) as EventRow[];
    },

    async scrub() {
      await sql`pragma wal_checkpoint(truncate)`.execute(db);
    },
  };

  try {
    connection.exec("pragma busy_timeout = 2000");
    await checkVersion(database);
    connection.exec(PRAGMAS.map((pragma) => `pragma ${pragma}`).join("; "));
  } catch (error) {
    close();
    throw error;
  }
  return database;
}
