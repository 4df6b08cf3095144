import { suggest } from "../../core/nearest.ts";
import type { Cursor } from "../files/cursor.ts";

/** Complains of each code that is used again, and returns them all. */
export function uniqueCodes(owners: Cursor[], kind: string): Set<string> {
  const first = new Map<string, Cursor>();
  for (const field of owners.map((owner) => owner.get("code"))) {
    if (field.code === undefined) continue;
    const earlier = first.get(field.code);
    if (!earlier) first.set(field.code, field);
    else {
      const { file, line } = earlier.document.place(earlier.path);
      field.complain(`Duplicate ${kind} code "${field.code}": it is already used at ${file}:${line}.`);
    }
  }
  return new Set(first.keys());
}

export function checkReference(field: Cursor, known: Set<string>, kind: string) {
  if (field.code !== undefined && !known.has(field.code))
    field.complain(`There is no ${kind} "${field.code}". ${suggest(field.code, known)}`);
}
