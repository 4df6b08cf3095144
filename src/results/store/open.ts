import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { UserError } from "../../base/user-error.ts";
import { type Database, Unsuitable } from "./database.ts";
import { migrate } from "./migrations.ts";
import { sqlStore } from "./sql-store.ts";
import type { SqliteOptions } from "./sqlite.ts";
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

export interface OpenOptions extends Pick<SqliteOptions, "onNotice"> {
  create?: boolean;
  /** Give up on a query soon, as a server must. A command may wait for a large one. */
  impatient?: boolean;
}

/** Makes no contact yet: `prepareDatabase` does. */
export async function databaseAt(
  url: string,
  { create = true, impatient, onNotice }: OpenOptions = {},
): Promise<Database> {
  if (isPostgres(url)) {
    const { connectPostgres } = await import("./postgres.ts");
    if (!URL.canParse(url.replace(/@\//, "@localhost/")))
      throw new UserError(
        "Cannot open the database: its URL is not valid. Percent-encode signs in the password.",
      );
    return connectPostgres(url, impatient);
  }
  const file = fileOf(url);
  if (!create && !existsSync(file)) throw new UserError(`There is no database at ${file}.`);
  return (await import("./sqlite.ts")).connectSqlite(file, { keepsJournal: !create, onNotice });
}

/** A wrong password or name, a file of another kind, or a certificate that is not trusted. */
const WRONG_SETTING = /^(28...|3D000|3F000|42501|SQLITE_NOTADB)$|CERT|SIGNATURE/;

export const DAMAGED = /^SQLITE_(NOTADB|CORRUPT)/;

/** Connects, and brings the tables to this release's format. Returns whether it had none. */
export async function prepareDatabase(database: Database): Promise<boolean> {
  try {
    await database.open();
    return await migrate(database);
  } catch (error) {
    const { message, code = "" } = error as NodeJS.ErrnoException;
    const Failure = error instanceof Unsuitable || WRONG_SETTING.test(code) ? Unsuitable : UserError;
    const advice = DAMAGED.test(code)
      ? '. If it is damaged, "waxwing restore" puts a backup in its place.'
      : "";
    throw new Failure(`Cannot open ${database.name}: ${message || code}${advice}`, { cause: error });
  }
}

export async function openDatabase(url: string, options?: OpenOptions): Promise<Database> {
  const database = await databaseAt(url, { onNotice: console.error, ...options });
  try {
    await prepareDatabase(database);
    return database;
  } catch (error) {
    await database.db.destroy().catch(() => {});
    throw error;
  }
}

/** Opens the database at `url`, by default the one in the project. With `create: false` and no database yet, it is an empty one in memory. */
export async function openStore(projectDir: string, url?: string, options: OpenOptions = {}): Promise<Store> {
  const file = defaultDatabase(projectDir);
  if (!url && options.create === false && !existsSync(file)) return sqlStore(await openDatabase(":memory:"));
  return sqlStore(await openDatabase(url || file, options));
}
