import { existsSync } from "node:fs";
import { rename } from "node:fs/promises";
import { UserError } from "../base/user-error.ts";
import { checkVersion } from "../results/store/migrations.ts";
import { databaseAt, defaultDatabase, fileOf, isPostgres } from "../results/store/open.ts";
import { isInUse } from "../results/store/sqlite.ts";
import { besideFile, putInPlace, SUFFIXES } from "../results/store/sqlite-file.ts";
import { copyBetween, isSameDatabase, withWholeCopy } from "./database.ts";

/** The old files are only renamed, since they may be too damaged to copy. */
async function restoreFile(backup: string, file: string) {
  const aside = existsSync(file) ? besideFile(file, "before-restore") : undefined;
  const summary = await withWholeCopy(backup, file, async (draft) => {
    if (aside && isInUse(file))
      throw new UserError(`${file} is in use. Stop "waxwing serve" first. Nothing was changed.`);
    for (const suffix of aside ? SUFFIXES : [])
      if (existsSync(file + suffix)) await rename(file + suffix, aside + suffix);
    putInPlace(draft, file);
  });
  return { summary, aside };
}

async function restorePostgres(backup: string, url: string, dir: string) {
  const aside = besideFile(defaultDatabase(dir), "before-restore");
  await withWholeCopy(url, aside, (draft) => putInPlace(draft, aside));
  return { summary: await copyBetween(backup, url, true), aside };
}

/** A download that failed leaves an empty file, which SQLite takes for an empty database. */
async function demandBackup(url: string) {
  const database = await databaseAt(url, { create: false });
  try {
    await database.open();
    if (!(await checkVersion(database))) throw new Error("it is empty");
  } catch (error) {
    throw new UserError(
      `${database.name} is no backup that can be read (${(error as Error).message}). Nothing was changed.`,
    );
  } finally {
    await database.db.destroy();
  }
}

/** Puts a backup in the place of the database, and keeps what was there. */
export async function restore(backup: string, dir: string, { db = defaultDatabase(dir) }: { db?: string }) {
  if (isSameDatabase(backup, db)) throw new UserError("The two databases are the same.");
  if (!isPostgres(backup) && !existsSync(fileOf(backup)))
    throw new UserError(`There is no backup at ${backup}.`);
  await demandBackup(backup);
  const { summary, aside } = await (isPostgres(db)
    ? restorePostgres(backup, db, dir)
    : restoreFile(backup, fileOf(db)));
  console.log(`Restored ${summary}.${aside ? ` What the database held before is in ${aside}.` : ""}`);
}
