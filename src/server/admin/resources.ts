import { existsSync } from "node:fs";
import { join } from "node:path";
import { contentHash } from "../../compile/compile.ts";
import { cleanCode, IDENTIFIER, IDENTIFIER_RULE } from "../../core/identifiers.ts";
import { mergeText } from "../../project/editing/merge-text.ts";
import { printJson } from "../../project/editing/print-json.ts";
import { Cursor } from "../../project/files/cursor.ts";
import type { JsonDocument } from "../../project/files/json-document.ts";
import type { Change } from "../../project/hooks/validate.ts";
import { filesIn, readDocument, SETTINGS_FILE } from "../../project/load.ts";
import { ProjectError } from "../../project/problems.ts";
import { Refused } from "../http/failure.ts";

export type FileKind = Change["kind"];

/** Something that the Admin API reads, writes and keeps revisions of, as it is on disk now. */
export interface Resource {
  /** Names its revisions. */
  id: string;
  kind?: FileKind;
  file: string;
  /** `undefined` if it does not exist. */
  value: unknown;
  /** Its file's text, or for a part of the settings its own JSON. */
  text: string | undefined;
  /** The whole file as it would be with this value. `verbatim` is a text that has the value, to use if it can be. */
  fileWith(value: unknown, verbatim?: string): string | undefined;
}

export const NAME_FIELDS = { agent: "code", flag: "key" } as const;

export const etagOf = (value: unknown) => `"${contentHash(JSON.stringify(value) ?? "")}"`;

export function checkCode(code: string): string {
  const clean = cleanCode(code);
  if (!IDENTIFIER.test(clean) || clean === "__proto__")
    throw new Refused(400, `"${code.slice(0, 100)}" is not a valid code: use ${IDENTIFIER_RULE}`);
  return clean;
}

function usable(document: JsonDocument) {
  if (document.problems.length) throw new ProjectError(document.problems);
  return document;
}

export const documentsOf = async (dir: string, kind: FileKind) =>
  Promise.all((await filesIn(dir, `${kind}s`)).map((file) => readDocument(dir, file)));

/** An agent or a flag. A new one gets a file named after its code. */
export async function fileResource(dir: string, kind: FileKind, code: string): Promise<Resource> {
  const found = (await documentsOf(dir, kind)).find(
    (document) => Cursor.at(document).get(NAME_FIELDS[kind]).code === code,
  );
  let file = found?.file ?? `${kind}s/${code}.json`;
  for (let copy = 2; !found && existsSync(join(dir, file)); copy++) file = `${kind}s/${code}-${copy}.json`;
  const text = found && usable(found).source;
  return {
    id: `${kind}s/${code}`,
    kind,
    file,
    value: found?.value,
    text,
    fileWith: (value, verbatim) =>
      value === undefined ? undefined : (verbatim ?? mergeText(text ?? "", value)),
  };
}

/** One key of waxwing.json. */
export async function settingsResource(dir: string, key: string, empty: object): Promise<Resource> {
  const document = usable(await readDocument(dir, SETTINGS_FILE));
  const settings = document.value as Record<string, unknown>;
  const value = settings?.[key] ?? empty;
  return {
    id: `settings/${key}`,
    file: SETTINGS_FILE,
    value,
    text: `${printJson(value)}\n`,
    fileWith: (wanted) => mergeText(document.source, { ...settings, [key]: wanted }),
  };
}
