import { mkdir } from "node:fs/promises";
import { dirname } from "node:path";
import { Kysely, type SqliteDatabase, SqliteDialect, sql } from "kysely";
import Database from "libsql";
import { UserError } from "../user-error.ts";
import { checkVersion, migrate, type Transact } from "./migrations.ts";
import { sqlStore } from "./sql-store.ts";
import type { Store } from "./store.ts";
import type { Tables } from "./tables.ts";

export async function openSqlite(file: string): Promise<Store> {
  const db = new Kysely<Tables>({
    dialect: new SqliteDialect({ database: async () => new Database(file) as unknown as SqliteDatabase }),
  });

  // "Immediate" takes the write lock first, so what we read stays true until we commit.
  const transact: Transact = (work) =>
    db.connection().execute(async (connection) => {
      await sql`begin immediate`.execute(connection);
      try {
        const result = await work(connection);
        await sql`commit`.execute(connection);
        return result;
      } catch (error) {
        await sql`rollback`.execute(connection).catch(() => {});
        throw error;
      }
    });

  try {
    if (file !== ":memory:") await mkdir(dirname(file), { recursive: true });
    await sql`pragma busy_timeout = 2000`.execute(db);
    await checkVersion(db);
    // The log lets `report` read while `serve` writes; "full" flushes it before a commit returns.
    await sql`pragma journal_mode = wal`.execute(db);
    await sql`pragma synchronous = full`.execute(db);
    await migrate(db, transact);
  } catch (error) {
    await db.destroy().catch(() => {});
    throw new UserError(`Cannot open ${file}: ${(error as Error).message}`, { cause: error });
  }
  return sqlStore(db, transact);
}
