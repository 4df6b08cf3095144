import { existsSync } from "node:fs";
import { join } from "node:path";
import { contentHash } from "../../compile/compile.ts";
import { cleanCode, IDENTIFIER, IDENTIFIER_RULE } from "../../core/identifiers.ts";
import { mergeText } from "../../project/editing/merge-text.ts";
import { printJson } from "../../project/editing/print-json.ts";
import { Cursor } from "../../project/files/cursor.ts";
import { type JsonDocument, valueIn } from "../../project/files/json-document.ts";
import type { Change } from "../../project/hooks/validate.ts";
import { filesIn, readDocument, SETTINGS_FILE } from "../../project/load.ts";
import { type Problem, ProjectError } from "../../project/problems.ts";
import type { Loaded } from "../../project/set-aside.ts";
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
  /** The resource as it is once its file has this text. */
  withFile(text: string | undefined): Resource;
  /** Its file is set aside, and `value` is its last good one. */
  isLastGood?: boolean;
  /** Why it has no value, although its file exists. It can still be replaced or deleted. */
  mistakes?: Problem[];
}

export const NAME_FIELDS = { agent: "code", flag: "key" } as const;

const etagOf = (value: unknown) => `"${contentHash(JSON.stringify(value) ?? "")}"`;

/** A file's tag follows its text, so that an edit to a comment is noticed too. Any other follows its `part`. */
export const tagOfResource = ({ kind, text }: Resource, part: unknown) => etagOf(kind ? text : part);

export function checkCode(code: string): string {
  const clean = cleanCode(code);
  if (!IDENTIFIER.test(clean) || clean === "__proto__")
    throw new Refused(400, `"${code.slice(0, 100)}" is not a valid code: use ${IDENTIFIER_RULE}`);
  return clean;
}

export const documentsOf = async (dir: string, kind: FileKind) =>
  Promise.all((await filesIn(dir, `${kind}s`)).map((file) => readDocument(dir, file)));

/** `base` is the text that it is read from, and that changes are made to. */
function toFileResource(
  identity: Pick<Resource, "id" | "kind" | "file">,
  text?: string,
  base = text,
): Resource {
  return {
    ...identity,
    value: valueIn(base),
    text,
    fileWith: (value, verbatim) =>
      value === undefined ? undefined : (verbatim ?? mergeText(base ?? "", value)),
    withFile: (written) => toFileResource(identity, written),
  };
}

/** Where the agent or flag with this code is, and what is set aside of it. A stray copy of a sound file is neither. */
function placeOf({ project, setAside }: Loaded, kind: FileKind, code: string) {
  const served =
    kind === "flag"
      ? project.flags.find(({ key }) => key === code)
      : project.agents.find((agent) => agent.code === code && !agent.flag);
  const aside = setAside.find((each) =>
    served ? each.file === served.file : each.code === code && each.file.startsWith(`${kind}s/`),
  );
  return { usual: aside?.file ?? served?.file, aside };
}

/**
 * An agent or a flag. A new one gets a file named after its code. One that is set aside is read at its last good
 * state if `asServed`, or if its text is no JSON.
 */
export async function fileResource(
  loaded: Loaded,
  kind: FileKind,
  code: string,
  asServed = false,
): Promise<Resource> {
  const { dir } = loaded.project;
  const { usual, aside } = placeOf(loaded, kind, code);
  const documents = await documentsOf(dir, kind);
  const hasCode = (document: JsonDocument) => Cursor.at(document).get(NAME_FIELDS[kind]).code === code;
  const found =
    documents.find((document) => document.file === usual && (aside || hasCode(document))) ??
    documents.find(hasCode);
  const known = found?.file ?? aside?.file;
  let file = known ?? `${kind}s/${code}.json`;
  for (let copy = 2; !known && existsSync(join(dir, file)); copy++) file = `${kind}s/${code}-${copy}.json`;

  const identity = { id: `${kind}s/${code}`, kind, file };
  const isReadable = found && !found.syntaxErrors.length;
  if (aside?.text && (asServed || !isReadable))
    return { ...toFileResource(identity, found?.source, aside.text), isLastGood: true };
  if (!found || isReadable) return toFileResource(identity, found?.source);
  return { ...toFileResource(identity, found.source, ""), mistakes: found.syntaxErrors };
}

function toSettingsResource(source: string, key: string, empty: object): Resource {
  const settings = valueIn(source) as Record<string, unknown>;
  const value = settings?.[key] ?? empty;
  return {
    id: `settings/${key}`,
    file: SETTINGS_FILE,
    value,
    text: `${printJson(value)}\n`,
    fileWith: (wanted) => mergeText(source, { ...settings, [key]: wanted }),
    withFile: (written = "") => toSettingsResource(written, key, empty),
  };
}

/** One key of waxwing.json. */
export async function settingsResource(
  { project, setAside }: Loaded,
  key: string,
  empty: object,
  asServed = false,
): Promise<Resource> {
  const { source, syntaxErrors } = await readDocument(project.dir, SETTINGS_FILE);
  const aside = setAside.find(({ file }) => file === SETTINGS_FILE);
  if (!syntaxErrors.length && !(asServed && aside)) return toSettingsResource(source, key, empty);
  const refuse = () => {
    throw new ProjectError(aside?.problems ?? syntaxErrors);
  };
  // No revision holds the whole file, so writing over it would lose what someone has begun there.
  return { ...toSettingsResource(aside?.text ?? refuse(), key, empty), fileWith: refuse };
}
