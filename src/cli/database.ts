import { existsSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { formatNumber } from "../base/format.ts";
import { UserError } from "../base/user-error.ts";
import { copyDatabase } from "../results/store/copy.ts";
import { defaultDatabase, fileOf, isPostgres, openDatabase } from "../results/store/open.ts";

const PROGRESS_MS = 1000;

function isSameDatabase(from: string, to: string) {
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
async function copyBetween(from: string, to: string) {
  if (isSameDatabase(from, to)) throw new UserError("The two databases are the same.");
  const source = await openDatabase(from, { create: false });
  try {
    const target = await openDatabase(to);
    try {
      const copied = await copyDatabase(source, target, progressPrinter());
      await target.scrub?.();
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

/** The backup of either kind of database is a SQLite file, which appears only once it is whole. */
export async function backup(dir: string, { db = defaultDatabase(dir), out }: { db?: string; out: string }) {
  if (existsSync(out)) throw new UserError(`${out} already exists. Nothing was changed.`);
  const draft = `${out}.${process.pid}.partial`;
  try {
    const summary = await copyBetween(db, draft);
    await rename(draft, out);
    console.log(`Saved ${summary} to ${out}. Restore with: waxwing copy ${out} <empty database>`);
  } finally {
    for (const suffix of ["", "-wal", "-shm"]) await rm(draft + suffix, { force: true });
  }
}
