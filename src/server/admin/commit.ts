import { mkdir, readFile, realpath, rm, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { writeWhole } from "../../base/write-whole.ts";
import { type Revision, revisionsOf } from "../../project/editing/revisions.ts";
import { nameInProject } from "../../project/files/project-file.ts";
import { Refused } from "../http/failure.ts";
import type { Resource } from "./resources.ts";

/** One file's part in a change. */
export interface Step {
  before: Resource;
  after: Resource;
  /** The whole file. `undefined` deletes it. */
  text: string | undefined;
  /** The file as it was when `before` was read. */
  original: Buffer | undefined;
}

export type Note = Pick<Revision, "comment" | "source">;

export const readBytes = (dir: string, file: string) => readFile(join(dir, file)).catch(() => undefined);

/** Keeps a state that was made by editing the file, so that it too can be compared and restored. */
export async function keepDiskState(dir: string, { id, file, text }: Resource) {
  const revisions = revisionsOf(dir, id);
  const latest = await revisions.latest();
  if (latest?.text === text) return;
  const time = await stat(join(dir, file)).then(
    ({ mtime }) => mtime,
    () => undefined,
  );
  await revisions.add({ comment: latest ? "Edited on disk" : "As first found", source: "disk", text }, time);
}

/** A link may lead anywhere, and nothing is written outside the project. */
async function writablePath(dir: string, file: string) {
  const root = await realpath(dir);
  const given = join(root, file);
  await mkdir(dirname(given), { recursive: true });
  const path = await realpath(given).catch(async () => join(await realpath(dirname(given)), basename(file)));
  if (!nameInProject(root, path))
    throw new Refused(422, `${file} is a link to a place outside the project, or in .waxwing`);
  return path;
}

/**
 * Writes the files and their revisions, all or none. The revisions go first, since taking one back needs no room on
 * the disk. With `isUrgent`, a revision that cannot be kept is left out, and its number is `undefined`.
 */
export async function commit(dir: string, steps: Step[], note: Note, isUrgent: boolean) {
  const undos: (() => Promise<void>)[] = [];

  async function addRevision({ before, after }: Step) {
    const revisions = revisionsOf(dir, before.id);
    await keepDiskState(dir, before);
    if (after.text === before.text) return (await revisions.latest())?.number;
    const { number } = await revisions.add({ ...note, text: after.text });
    undos.push(() => revisions.remove(number));
    return number;
  }

  async function replaceFile({ before: { file }, text, original }: Step) {
    const path = await writablePath(dir, file);
    // A text editor takes no lock.
    if (!isDeepStrictEqual(await readBytes(dir, file), original))
      throw new Refused(409, `${file} was changed on disk meanwhile. Nothing was saved`);
    if (text === undefined) await rm(join(dir, file), { force: true });
    else await writeWhole(path, text);
    undos.push(() => (original ? writeWhole(path, original) : rm(path, { force: true })));
  }

  try {
    const numbers: (number | undefined)[] = [];
    for (const step of steps)
      numbers.push(await addRevision(step).catch((error) => (isUrgent ? undefined : Promise.reject(error))));
    // Deletions come last, for the same reason.
    const isDeletion = ({ text }: Step) => Number(text === undefined);
    for (const step of steps.toSorted((a, b) => isDeletion(a) - isDeletion(b))) await replaceFile(step);
    return numbers;
  } catch (error) {
    for (const undo of undos.reverse()) await undo();
    throw error;
  }
}
