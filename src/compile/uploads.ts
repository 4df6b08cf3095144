import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { PUBLIC_UPLOADS, replaceUploads, takesUploads } from "../core/uploads.ts";
import { changeSetsOf, type Project } from "../project/project.ts";
import { UPLOADS_FOLDER } from "../project/uploads/folder.ts";
import { holdersIn, uploadsNamedIn } from "../project/uploads/references.ts";
import { Code, emit } from "./emit.ts";
import type { Program } from "./program.ts";

/** Keeps the place of the folder's address. No text of a project has it. */
const FOLDER_MARK = randomUUID();

/** An address, a `srcset` or CSS as it is; or, if it refers to uploads, code that fills in their addresses in the page. */
export function withUploads(program: Program, value: string): string | Code {
  const parts = replaceUploads(value, (name) => FOLDER_MARK + name).split(FOLDER_MARK);
  if (parts.length === 1) return value;
  const folder = program.import("snippet/page/uploads-folder", "uploadsFolder");
  return new Code(`(${parts.map(emit).join(` + ${folder.source} + `)})`);
}

export const attributeWithUploads = (program: Program, name: string, value: string | null) =>
  value !== null && takesUploads(name) ? withUploads(program, value) : value;

/** The paths of the images that a project's actions refer to, by their addresses relative to the script. */
export function uploadsOf({ dir, agents }: Project): Record<string, string> {
  const names = agents
    .flatMap(changeSetsOf)
    .flatMap(({ actions }) => Object.values(actions).flat())
    .flatMap(holdersIn)
    .flatMap(({ text }) => uploadsNamedIn(text));
  return Object.fromEntries(names.map((name) => [PUBLIC_UPLOADS + name, join(dir, UPLOADS_FOLDER, name)]));
}
