import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { UserError } from "../../base/user-error.ts";
import type { Database } from "./database.ts";
import { migrate } from "./migrations.ts";
import { sqlStore } from "./sql-store.ts";
import type { Store } from "./store.ts";

export const isPostgres = (url: string) => /^postgres(ql)?:\/\//i.test(url);

export const defaultDatabase = (projectDir: string) => join(projectDir, ".waxwing", "waxwing.db");

export function fileOf(url: string): string {
  if (url.startsWith("file://")) return fileURLToPath(url);
  const path = url.replace(/^(file:|sqlite:(\/\/)?)/, "");
  // The message names only the scheme, because the rest of the URL may hold a password.
  const scheme = /^([a-z][a-z\d+]+):\/\//i.exec(path)?.[1];
  if (scheme)
    throw new UserError(
      `Unknown kind of database "${scheme}". Give the path of a SQLite file, or a postgres:// URL.`,
    );
  return path === ":memory:" ? path : resolve(path);
}

interface OpenOptions {
  create?: boolean;
  /** Give up on a query soon, as a server must. A command may wait for a large one. */
  impatient?: boolean;
}

/** Connects, and brings the tables to this release's format. */
export async function openDatabase(
  url: string,
  { create = true, impatient }: OpenOptions = {},
): Promise<Database> {
  const file = isPostgres(url) ? undefined : fileOf(url);
  if (file && !create && !existsSync(file)) throw new UserError(`There is no database at ${file}.`);
  let database: Database | undefined;
  try {
    database = file
      ? await (await import("./sqlite.ts")).connectSqlite(file)
      : (await import("./postgres.ts")).connectPostgres(url, impatient);
    await migrate(database);
    return database;
  } catch (error) {
    await database?.db.destroy().catch(() => {});
    const { message, code } = error as NodeJS.ErrnoException;
    throw new UserError(`Cannot open ${file ?? database?.name ?? "the database"}: ${message || code}`);
  }
}

/** Opens the database at `url`, by default the one in the project. With `create: false` and no database yet, it is an empty one in memory. */
export async function openStore(projectDir: string, url?: string, options: OpenOptions = {}): Promise<Store> {
  const file = defaultDatabase(projectDir);
  if (!url && options.create === false && !existsSync(file)) return sqlStore(await openDatabase(":memory:"));
  return sqlStore(await openDatabase(url || file, options));
}
