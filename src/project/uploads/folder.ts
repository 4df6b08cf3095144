import { createHash } from "node:crypto";
import type { BigIntStats } from "node:fs";
import { open, readdir, realpath, stat } from "node:fs/promises";
import { extname, join } from "node:path";
import { isUploadName, MAX_UPLOAD_BYTES, type UploadType } from "../../core/uploads.ts";
import { nameInProject } from "../files/project-file.ts";
import { formatOf, tooHeavy } from "./formats.ts";
import { UnfitImage } from "./unfit.ts";

export const UPLOADS_FOLDER = "uploads";

/** A file of the folder that passed the checks. */
export interface Upload {
  path: string;
  size: number;
  /** Differs once the file has been changed or replaced. */
  stamp: string;
  type: UploadType;
  hash: string;
}

export const hashOf = (bytes: Uint8Array) => createHash("sha256").update(bytes).digest("hex").slice(0, 16);

const stampOf = ({ ino, size, ctimeNs }: BigIntStats) => `${ino} ${size} ${ctimeNs}`;

/** Dot files are unfinished writes, and what file managers leave behind. */
export async function uploadNames(dir: string): Promise<string[]> {
  const names = await readdir(join(dir, UPLOADS_FOLDER)).catch(() => []);
  return names.filter((name) => !name.startsWith(".")).sort();
}

/** Reads a file or a part of it. Throws if it is no longer the file with that stamp. */
export async function readUpload(
  { path, size, stamp }: Pick<Upload, "path" | "size" | "stamp">,
  start = 0,
  maxBytes = size,
): Promise<Buffer> {
  const file = await open(path);
  try {
    const bytes = Buffer.alloc(Math.min(maxBytes, size - start));
    const { bytesRead } = await file.read(bytes, 0, bytes.length, start);
    if (bytesRead < bytes.length || stampOf(await file.stat({ bigint: true })) !== stamp)
      throw new UnfitImage("This file changed while it was being read.");
    return bytes;
  } finally {
    await file.close();
  }
}

async function judge(name: string, file: Pick<Upload, "path" | "size" | "stamp">): Promise<Upload> {
  const bytes = await readUpload(file);
  const { label, type, extensions } = formatOf(bytes);
  // A static host goes by the name, and would serve a picture named "x.html" as a page.
  if (!extensions.includes(extname(name).slice(1).toLowerCase()))
    throw new UnfitImage(`This file's type is ${label}. End its name in ".${extensions[0]}".`);
  return { ...file, type, hash: hashOf(bytes) };
}

const MAX_REMEMBERED = 2000;

/** Each load of the project and each request asks again, and must not cost a reading of the file. */
const verdicts = new Map<string, { stamp: string; upload: Promise<Upload> }>();

async function inspect(dir: string, name: string): Promise<Upload> {
  if (!isUploadName(name))
    throw new UnfitImage(
      'Name this file with English letters, digits, "-" and "_" only, such as "hero-2.png".',
    );
  const given = join(await realpath(dir), UPLOADS_FOLDER, name);
  const path = await realpath(given);
  if (!nameInProject(join(given, "../.."), path))
    throw new UnfitImage("This is a link to a place outside the project, or in .waxwing.");
  const info = await stat(path, { bigint: true });
  if (!info.isFile()) throw new UnfitImage("This is not a file.");
  if (info.size > MAX_UPLOAD_BYTES) throw tooHeavy();

  const stamp = stampOf(info);
  const known = verdicts.get(given);
  if (known?.stamp === stamp) return known.upload;
  if (verdicts.size >= MAX_REMEMBERED) verdicts.clear();
  const upload = judge(name, { path, size: Number(info.size), stamp });
  verdicts.set(given, { stamp, upload });
  // A failure of the disk may pass.
  upload.catch((error) => error instanceof UnfitImage || verdicts.delete(given));
  return upload;
}

/** Checks a file of the project's folder of uploads, however it came there. Gives the cause if it cannot be used. */
export const inspectUpload = (dir: string, name: string): Promise<Upload | UnfitImage> =>
  inspect(dir, name).catch((error: NodeJS.ErrnoException) => {
    if (error instanceof UnfitImage) return error;
    if (error.syscall) return new UnfitImage(`Cannot read the file (${error.code}).`);
    throw error;
  });
