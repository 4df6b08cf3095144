import { existsSync } from "node:fs";
import { rm } from "node:fs/promises";
import { formatNumber } from "../base/format.ts";
import { UserError } from "../base/user-error.ts";
import { copyDatabase } from "../results/store/copy.ts";
import { defaultDatabase, fileOf, isPostgres, openDatabase } from "../results/store/open.ts";
import { putInPlace, SUFFIXES } from "../results/store/sqlite-file.ts";

const PROGRESS_MS = 1000;

export function isSameDatabase(from: string, to: string) {
  if (from === to) return true;
  return !isPostgres(from) && !isPostgres(to) && fileOf(from) === fileOf(to);
}

/** Prints a line now and then, and when a table is done. */
function progressPrinter() {
  let printedAt = 0;
  return (table: string, rows: number, total: number) => {
    if (rows < total && Date.now() < printedAt + PROGRESS_MS) return;
    printedAt = Date.now();
    console.error(`${table}: ${formatNumber(rows)} of ${formatNumber(total)}`);
  };
}

/** Returns what was copied, in words. */
export async function copyBetween(from: string, to: string, replaces = false) {
  if (isSameDatabase(from, to)) throw new UserError("The two databases are the same.");
  const source = await openDatabase(from, { create: false });
  try {
    const target = await openDatabase(to);
    try {
      const copied = await copyDatabase(source, target, progressPrinter(), replaces);
      await target.seal?.();
      return `${formatNumber(copied.events)} events and ${formatNumber(copied.daily)} rows of aggregates`;
    } finally {
      await target.db.destroy();
    }
  } finally {
    await source.db.destroy();
  }
}

export async function copy(from: string, to: string) {
  console.log(`Copied ${await copyBetween(from, to)}. The counts match.`);
}

/** A backup of either kind of database is a SQLite file, which `finish` gets only once it is whole. */
export async function withWholeCopy(db: string, beside: string, finish: (draft: string) => unknown) {
  const draft = `${beside}.${process.pid}.partial`;
  try {
    const summary = await copyBetween(db, draft);
    await finish(draft);
    return summary;
  } finally {
    for (const suffix of SUFFIXES) await rm(draft + suffix, { force: true });
  }
}

export async function backup(dir: string, { db = defaultDatabase(dir), out }: { db?: string; out: string }) {
  if (existsSync(out)) throw new UserError(`${out} already exists. Nothing was changed.`);
  const summary = await withWholeCopy(db, out, (draft) => putInPlace(draft, out));
  console.log(`Saved ${summary} to ${out}. Restore with: waxwing restore ${out}`);
}
