import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { UserError } from "../user-error.ts";
import { openSqlite } from "./sqlite.ts";
import type { Store } from "./store.ts";

function fileOf(url: string): string {
  if (url.startsWith("file://")) return fileURLToPath(url);
  const path = url.replace(/^(file:|sqlite:(\/\/)?)/, "");
  // The rest of the URL may hold a password.
  const scheme = /^([a-z][a-z\d+]+):\/\//i.exec(path)?.[1];
  if (scheme) throw new UserError(`Unknown kind of database "${scheme}". Give the path of a SQLite file.`);
  return path === ":memory:" ? path : resolve(path);
}

/** Opens the database at `url`, by default the one in the project. Readers create none. */
export async function openStore(projectDir: string, url?: string, { create = true } = {}): Promise<Store> {
  const file = url ? fileOf(url) : join(projectDir, ".waxwing", "waxwing.db");
  if (create || existsSync(file)) return openSqlite(file);
  if (url) throw new UserError(`There is no database at ${file}.`);
  return openSqlite(":memory:");
}
