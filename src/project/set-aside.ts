import { basename, dirname, resolve } from "node:path";
import { cleanCode } from "../core/identifiers.ts";
import { mergeText } from "./editing/merge-text.ts";
import { Cursor } from "./files/cursor.ts";
import { type JsonDocument, valueIn } from "./files/json-document.ts";
import { type GoodFiles, goodFilesOf, readGoodFiles } from "./good-files.ts";
import { demandProject, type GoodFile, hasMistake, problemsIn, readProject, SETTINGS_FILE } from "./load.ts";
import { formatProblem, type Problem, ProjectError } from "./problems.ts";
import type { Project } from "./project.ts";

/** A file that cannot be used as it is on disk. */
export interface SetAside {
  file: string;
  /** Of its agent or flag, as far as can be told. */
  code: string;
  /** The last good one, which stands in for it. Without one, the file is left out. */
  text?: string;
  problems: Problem[];
}

export interface Loaded {
  project: Project;
  good: GoodFiles;
  setAside: SetAside[];
}

type Reading = Awaited<ReturnType<typeof readProject>>;

/** A file starts with its own code, as a rule, and is named after it. */
function guessCode(file: string, text = "") {
  const [, written] = /"(?:code|key)"\s*:\s*"([^"]+)"/.exec(text.split('"choices"')[0] ?? "") ?? [];
  return cleanCode(written ?? basename(file).replace(/\.\w+$/, ""));
}

function codeOf(file: string, project: Project, onDisk?: JsonDocument) {
  const flag = project.flags.find((each) => each.file === file);
  const agent = project.agents.find((each) => each.file === file);
  return flag?.key ?? agent?.code ?? guessCode(file, onDisk?.source);
}

const codeIn = (document: JsonDocument) =>
  Cursor.at(document).get(document.file.startsWith("flags/") ? "key" : "code").code;

/** Of two files with one code, the one that is not named after it, such as "a-hero copy.json". */
function copiesAmong(documents: JsonDocument[]): string[] {
  const nameFor = (document: JsonDocument) => `${dirname(document.file)}/${codeIn(document)}.json`;
  const originals = new Set(documents.filter((each) => each.file === nameFor(each)).map(({ file }) => file));
  return documents
    .filter((each) => !originals.has(each.file) && originals.has(nameFor(each)))
    .map(({ file }) => file);
}

/** Someone who switches a test off in its file must not be undone by a slip elsewhere in that file. */
function withSwitchOff(good: GoodFile | undefined, onDisk: JsonDocument | undefined): GoodFile | undefined {
  if (!good || !onDisk || onDisk.file === SETTINGS_FILE) return good;
  const written = Cursor.at(onDisk);
  const isFlag = onDisk.file.startsWith("flags/");
  const isOff = isFlag
    ? written.get("enabled").value === false
    : written.get("status").code?.toLowerCase() === "stopped";
  if (!isOff) return good;
  const value = valueIn(good.text) as object;
  return {
    ...good,
    text: mergeText(good.text, { ...value, ...(isFlag ? { enabled: false } : { status: "stopped" }) }),
  };
}

const mistakesIn = ({ documents }: Reading) => problemsIn(documents).filter(({ warning }) => !warning);

const failingIn = ({ documents }: Reading) => documents.filter(hasMistake).map(({ file }) => file);

/**
 * Loads as much of a project as holds together. A file with a mistake is set aside at its last good state, so that
 * it cannot keep the others from being served, changed or stopped. Throws if even that gives no project.
 */
export async function loadAround(folder: string, env?: string, earlier?: GoodFiles): Promise<Loaded> {
  const dir = resolve(folder);
  const onDisk = await readProject(dir, { env });
  if (onDisk.project)
    return { project: onDisk.project, good: goodFilesOf(onDisk.project, onDisk.documents), setAside: [] };

  const good = earlier ?? (await readGoodFiles(dir));
  const documents = new Map(onDisk.documents.map((document) => [document.file, document]));
  const isChanged = (file: string) => documents.get(file)?.source !== good.get(file)?.text;
  const changed = [...new Set([...documents.keys(), ...good.keys()])].filter(isChanged);
  const standInFor = (file: string) => withSwitchOff(good.get(file), documents.get(file));
  const readWithout = (files: string[]) =>
    readProject(dir, { env, standIns: new Map(files.map((file) => [file, standInFor(file)])) });

  const reasons = new Map<string, Problem[]>();
  for (const file of copiesAmong(onDisk.documents).filter(isChanged)) reasons.set(file, mistakesIn(onDisk));
  let reading = reasons.size ? await readWithout([...reasons.keys()]) : onDisk;
  while (!reading.project) {
    const isOpen = (file: string) => !reasons.has(file) && (file !== SETTINGS_FILE || good.has(file));
    const failing = failingIn(reading).filter(isOpen);
    // A file that has not changed may fail through one that has, such as a deleted agent that it names.
    const suspects = failing.some(isChanged)
      ? failing.filter(isChanged)
      : [...changed.filter(isOpen), ...failing];
    if (!suspects.length || (!good.has(SETTINGS_FILE) && failingIn(reading).includes(SETTINGS_FILE))) {
      demandProject(dir);
      throw new ProjectError(problemsIn(onDisk.documents));
    }
    for (const file of suspects) reasons.set(file, mistakesIn(reading));
    reading = await readWithout([...reasons.keys()]);
  }

  // Some were only suspected, and a Stop that was written into one of those must take effect.
  let { project, documents: used } = reading;
  for (const file of reasons.size > 1 ? [...reasons.keys()] : []) {
    const attempt = await readWithout([...reasons.keys()].filter((other) => other !== file));
    reasons.set(file, mistakesIn(attempt));
    if (!attempt.project) continue;
    reasons.delete(file);
    ({ project, documents: used } = attempt);
  }
  const setAside = [...reasons].map(([file, problems]) => ({
    file,
    code: codeOf(file, project, documents.get(file)),
    text: standInFor(file)?.text,
    problems,
  }));
  return { project, good: goodFilesOf(project, used), setAside };
}

export const describeSetAside = (files: SetAside[]) =>
  files
    .flatMap(({ file, text, problems }) => [
      ...problems.map(formatProblem),
      `${file} is set aside: ${text ? "its last good state is used" : "it is left out"}.`,
    ])
    .join("\n");
