import { readFile } from "node:fs/promises";
import { UserError } from "../../base/user-error.ts";
import type { Project } from "../../project/project.ts";
import { exclude, undoExclusion } from "../../results/exclusions/exclude.ts";
import { findSuspects } from "../../results/exclusions/suspects.ts";
import { fetchSource, type ImportRequest, importCounts } from "../../results/import/import.ts";
import type { Store } from "../../results/store/store.ts";

const MAX_ORIGIN_LENGTH = 200;

/** A request's body, in a file. */
export interface Upload extends Omit<ImportRequest, "read"> {
  path: string;
  contentType?: string;
}

/** The file of a form. A request that is no form has the CSV as its whole body. */
async function fileIn({ path, contentType }: Upload): Promise<{ bytes: Uint8Array; name?: string }> {
  const bytes = await readFile(path);
  if (!contentType?.startsWith("multipart/")) return { bytes };
  const form = await new Response(bytes, { headers: { "content-type": contentType } })
    .formData()
    .catch(() => undefined);
  const file = [...(form?.values() ?? [])].find((field) => field instanceof File);
  if (!file) throw new UserError("The form holds no file");
  return { bytes: new Uint8Array(await file.arrayBuffer()), name: file.name };
}

async function importUpload(project: Project, store: Store, upload: Upload) {
  const { bytes, name } = await fileIn(upload);
  // The databases cannot store all control characters and lone surrogates.
  const origin = (name || upload.origin).slice(0, MAX_ORIGIN_LENGTH).replace(/[\p{Cc}\p{Cs}]/gu, "");
  return importCounts(project, store, { ...upload, origin, read: async () => bytes });
}

/** The work on the database that takes too long for the process that serves the script. */
export const TASKS = {
  importUpload,
  fetchSource,
  exclude,
  undoExclusion,
  findSuspects,
  recount: ({ settings }: Project, store: Store, _: undefined) => store.recount(settings),
};

export type Tasks = typeof TASKS;
