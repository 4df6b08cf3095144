import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Kysely, type SqliteDatabase, SqliteDialect, sql } from "kysely";
import Sqlite from "libsql";
import { identityOf } from "../../base/file-identity.ts";
import { columnsOf, type Database, type Db, quoted } from "./database.ts";
import { checkVersion } from "./migrations.ts";
import { rescue, setStrayLogAside } from "./sqlite-file.ts";
import type { Tables } from "./tables.ts";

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

export interface SqliteOptions {
  /** Leave a backup as it is, so that it can still be copied into place. */
  keepsJournal?: boolean;
  /** Hears of what had to be done to the files. */
  onNotice?(message: string): void;
}

export function connectSqlite(file: string, { keepsJournal, onNotice }: SqliteOptions = {}): Database {
  const isOnDisk = file !== ":memory:";
  let connection: Sqlite.Database;
  /** Of the file and its log, as they were opened. */
  let identities: (string | undefined)[] = [];
  const statements = new Map<string, Sqlite.Statement>();
  const prepare = (text: string) => {
    if (statements.size > MAX_STATEMENTS) statements.clear();
    const statement = statements.get(text) ?? connection.prepare(text);
    statements.set(text, statement);
    return statement;
  };
  const close = () => {
    statements.clear();
    if (connection?.open) connection.close();
  };
  const db = new Kysely<Tables>({
    dialect: new SqliteDialect({ database: { prepare, close } as unknown as SqliteDatabase }),
  });

  function connect() {
    close();
    if (isOnDisk) mkdirSync(dirname(file), { recursive: true });
    const strayLog = isOnDisk && setStrayLogAside(file);
    if (strayLog)
      onNotice?.(`${file} is a backup, and the log beside it was another database's. It is now ${strayLog}.`);
    connection = new Sqlite(file);
    connection.exec("pragma busy_timeout = 2000");
  }

  function configure() {
    const pragmas = PRAGMAS.filter((pragma) => !(keepsJournal && pragma.startsWith("journal_mode")));
    // The log is made at the first read.
    connection.exec(`${pragmas.map((pragma) => `pragma ${pragma}`).join("; ")}; pragma schema_version`);
    identities = isOnDisk ? [file, `${file}-wal`].map(identityOf) : [];
  }

  /** A deleted file can still be written to, and all of it would vanish with this process. */
  function secure() {
    const isLost = (suffix: string, index: number) =>
      identities[index] && identities[index] !== identityOf(file + suffix);
    if (!["", "-wal"].some(isLost)) return;
    statements.clear();
    onNotice?.(rescue(connection, file, identities[0]));
    connect();
    configure();
  }

  async function inTransaction<Result>(begin: string, work: (db: Db) => Promise<Result>): Promise<Result> {
    // While another process has the lock, we sleep and try again. SQLite's own busy_timeout would block the event
    // loop, and with it the serving of the script.
    const deadline = Date.now() + LOCK_WAIT_MS;
    for (;;) {
      let begun = false;
      try {
        return await db.connection().execute(async (own) => {
          secure();
          connection.exec(begin);
          begun = true;
          try {
            const result = await work(own);
            connection.exec("commit");
            secure();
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
    async open() {
      connect();
      await database.snapshot((own) => checkVersion(database, own));
      configure();
    },
    secure: () => db.connection().execute(async () => secure()),
    ddl: (statement) => statement.replaceAll("KEY", "text not null").replace("CLUSTERED", "without rowid"),
    tableNames: async (own) =>
      (await sql<{ name: string }>`select name from sqlite_master`.execute(own)).rows.map(({ name }) => name),
    // "Immediate" takes the one write lock first, so no other lock is needed.
    transact: (work) => inTransaction("begin immediate", work),
    lock: async () => {},
    lockVisitors: async () => {},
    lockAllVisitors: async () => {},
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

    async rowsOf(_, table, vids) {
      // The rows come back as one JSON text, which is cheaper than fetching each from the driver.
      const fields = columnsOf(table).map((column) => `'${column}', ${table}.${column}`);
      const statement = prepare(
        `select json_group_array(json_object(${fields})) as rows
         from json_each(?) as wanted cross join ${table} on vid = wanted.value`,
      );
      return JSON.parse((statement.get([JSON.stringify(vids)]) as { rows: string }).rows);
    },

    async seal() {
      await database.scrub?.();
      identities = [];
      await sql`pragma journal_mode = delete`
        .execute(db)
        .catch((error) => isBusy(error) || Promise.reject(error));
    },

    async scrub() {
      await sql`pragma wal_checkpoint(truncate)`.execute(db);
    },
  };

  return database;
}

/** Whether another process has this database open. One that is too damaged to ask counts as not open. */
export function isInUse(file: string): boolean {
  const connection = new Sqlite(file);
  try {
    connection.exec("pragma busy_timeout = 200; pragma locking_mode = exclusive; begin exclusive; rollback");
    return false;
  } catch (error) {
    return isBusy(error);
  } finally {
    connection.close();
  }
}
