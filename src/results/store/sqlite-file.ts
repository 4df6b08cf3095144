import { closeSync, existsSync, fsyncSync, mkdirSync, openSync, readSync, renameSync, rmSync } from "node:fs";
import { dirname } from "node:path";
import type Sqlite from "libsql";
import { identityOf } from "../../base/file-identity.ts";

// A SQLite database is a file, a write-ahead log and an index of that log. The three belong together:
// https://www.sqlite.org/howtocorrupt.html#_mispairing_database_files_and_hot_journals

export const SUFFIXES = ["", "-wal", "-shm"];

/** A name beside the file that says why and when. */
export const besideFile = (file: string, why: string) =>
  `${file}.${why}-${new Date().toISOString().replace(/\D/g, "")}`;

/** The byte of the header that is 1 without a write-ahead log: https://www.sqlite.org/fileformat2.html */
const WRITE_VERSION = 18;

function usesNoLog(file: string) {
  const header = Buffer.alloc(WRITE_VERSION + 1);
  const descriptor = openSync(file, "r");
  readSync(descriptor, header);
  closeSync(descriptor);
  return header[WRITE_VERSION] === 1;
}

/** Closing any descriptor of a file drops the process's locks on it, so each file is looked at only once. */
const seen = new Set<string | undefined>();

/**
 * SQLite replays whatever log it finds beside a file. A backup uses none, so a log beside one was left by the
 * database that it replaced. Moves such a log away, and returns where to.
 */
export function setStrayLogAside(file: string): string | undefined {
  const identity = identityOf(file);
  if (!identity || seen.has(`${file} ${identity}`)) return undefined;
  seen.add(`${file} ${identity}`);
  if (!existsSync(`${file}-wal`) || !usesNoLog(file)) return undefined;
  const aside = besideFile(file, "stray-wal");
  renameSync(`${file}-wal`, aside);
  rmSync(`${file}-shm`, { force: true });
  return aside;
}

/** Gives `draft` the name `file`, without the log of whatever had that name. */
export function putInPlace(draft: string, file: string) {
  const descriptor = openSync(draft, "r+");
  fsyncSync(descriptor);
  closeSync(descriptor);
  for (const suffix of SUFFIXES.slice(1)) rmSync(file + suffix, { force: true });
  renameSync(draft, file);
}

/** Writes out what a connection to a deleted file can still read. Returns what happened, in words. */
export function rescue(connection: Sqlite.Database, file: string, identity: string | undefined): string {
  const copy = besideFile(file, "rescued");
  mkdirSync(dirname(file), { recursive: true });
  try {
    connection.exec(`vacuum into '${copy.replaceAll("'", "''")}'`);
  } catch (error) {
    rmSync(copy, { force: true });
    throw error;
  }
  const found = identityOf(file);
  if (found && found !== identity)
    return `${file} was replaced while in use. The new file is used from now on, and all that the old one held is saved in ${copy}.`;
  putInPlace(copy, file);
  return `${file} was deleted while in use. It has been written again, with nothing lost.`;
}
