import { mkdir, realpath, stat } from "node:fs/promises";
import { join } from "node:path";
import { formatNumber } from "../../base/format.ts";
import { UserError } from "../../base/user-error.ts";
import { writeWhole } from "../../base/write-whole.ts";
import { nameInProject } from "../files/project-file.ts";
import { hashOf, inspectUpload, UPLOADS_FOLDER, uploadNames } from "./folder.ts";
import type { Format } from "./formats.ts";
import { UnfitImage } from "./unfit.ts";

// Any script on the site can speak for the visual editor, and must not be able to fill the disk.
export const MAX_FOLDER_FILES = 1000;
export const MAX_FOLDER_BYTES = 250 * 2 ** 20;

const MAX_SLUG_LENGTH = 40;

/** The folder cannot take the file, though nothing is wrong with that. */
export class NoRoom extends UserError {}

/** Enough of the original name to recognise the file by. */
function slugOf(original: string): string {
  const stem = (original.split(/[\\/]/).at(-1) ?? "").replace(/\.\w{1,8}$/, "");
  const words = stem
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .match(/[a-z\d]+/g);
  return words?.join("-").slice(0, MAX_SLUG_LENGTH).replace(/-$/, "") ?? "image";
}

async function demandRoom(folder: string, names: string[], addedBytes: number) {
  const sizeOf = async (name: string) => (await stat(join(folder, name)).catch(() => undefined))?.size ?? 0;
  const total = (await Promise.all(names.map(sizeOf))).reduce((sum, size) => sum + size, addedBytes);
  if (names.length < MAX_FOLDER_FILES && total <= MAX_FOLDER_BYTES) return;
  throw new NoRoom(
    `The project's ${UPLOADS_FOLDER} folder is at its limit of ${formatNumber(MAX_FOLDER_FILES)} files or ${MAX_FOLDER_BYTES / 2 ** 20} MB. Delete the images in it that no test uses.`,
  );
}

/** Keeps an image, unless the same one is there, and returns its name. Calls must take turns for the limits to hold. */
export async function storeUpload(dir: string, original: string, bytes: Buffer, format: Format) {
  const hash = hashOf(bytes);
  const ending = `-${hash}.${format.extensions[0]}`;
  const names = await uploadNames(dir);
  const name = names.find((each) => each.endsWith(ending) && /^[a-z\d-]+\.\w+$/.test(each));
  const earlier = name && (await inspectUpload(dir, name));
  if (earlier && !(earlier instanceof UnfitImage) && earlier.hash === hash) return name;

  const root = await realpath(dir);
  const folder = join(root, UPLOADS_FOLDER);
  await mkdir(folder, { recursive: true });
  if (!nameInProject(root, await realpath(folder)))
    throw new NoRoom(`${UPLOADS_FOLDER} is a link to a place outside the project, or in .waxwing.`);
  await demandRoom(folder, names, bytes.length);
  // A copy that was damaged is replaced, which mends the actions that refer to it.
  const stored = name ?? slugOf(original) + ending;
  await writeWhole(join(folder, stored), bytes);
  return stored;
}
