import { realpath } from "node:fs/promises";
import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import type { Cursor } from "./cursor.ts";

/** The path inside the project, or `undefined` for one outside it or in its private folder. */
export function nameInProject(root: string, path: string): string | undefined {
  const name = relative(root, path);
  const parts = name.split(sep);
  const isPrivate = parts.some((part) => part.toLowerCase() === ".waxwing");
  return parts[0] === ".." || isAbsolute(name) || isPrivate ? undefined : parts.join("/");
}

/** Resolves a path that a project file gives, relative to that file and through links. Complains if it is no file of the project. */
export async function fileInProject(dir: string, field: Cursor) {
  const root = await realpath(dir);
  const written = (field.text as string).replaceAll("\\", "/");
  const given = resolve(root, dirname(field.document.file), written);
  const path = await realpath(given).catch(() => undefined);
  const name = nameInProject(root, path ?? given);
  if (!name) field.complain(`"${written}" is outside the project, or in .waxwing.`);
  else if (!path)
    field.complain(`There is no file "${written}". The path is relative to ${field.document.file}.`);
  return name && path ? { root, path, name } : undefined;
}
