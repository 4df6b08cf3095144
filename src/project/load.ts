import { existsSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { join, resolve } from "node:path";
import { UserError } from "../base/user-error.ts";
import type { Vocabulary } from "../core/conditions/parser.ts";
import { scriptsAt } from "./checks/agents.ts";
import { crossCheck } from "./checks/cross-check.ts";
import type { ReadFlag } from "./checks/flags.ts";
import { runTests } from "./checks/run-tests.ts";
import { checkUploadReferences } from "./checks/uploads.ts";
import { loadVocabulary } from "./files/audiences.ts";
import { Cursor } from "./files/cursor.ts";
import { JsonDocument } from "./files/json-document.ts";
import { readText } from "./files/read-text.ts";
import { bundleScriptFile } from "./files/script-file.ts";
import { validate } from "./files/validate.ts";
import { agentsOf, DEFAULT_ENV } from "./flags.ts";
import { byPlace, formatProblem, type Problem, ProjectError } from "./problems.ts";
import type { Agent, Project } from "./project.ts";
import { agentSchema } from "./schema/agent.ts";
import { flagSchema } from "./schema/flag.ts";
import { settingsSchema } from "./schema/settings.ts";

export const SETTINGS_FILE = "waxwing.json";

export interface LoadOptions {
  /** The environment whose flags are enabled. Default: WAXWING_ENV, or "production". */
  env?: string;
  /** Reads these texts in place of those files, to try a change. `undefined` stands for a deleted file. */
  drafts?: Map<string, string | undefined>;
}

export async function readDocument(
  dir: string,
  file: string,
  drafts?: LoadOptions["drafts"],
): Promise<JsonDocument> {
  const text = drafts?.get(file) ?? (await readText(join(dir, file), file));
  if (typeof text === "string") return new JsonDocument(file, text);
  // The empty text is a syntax error, which the reason why the file could not be read replaces.
  const unreadable = new JsonDocument(file, "");
  unreadable.problems.splice(0, Infinity, text);
  unreadable.syntaxErrors.splice(0, Infinity, text);
  return unreadable;
}

/** The files of one of the project's folders, as "folder/name". */
export async function filesIn(dir: string, folder: string, extensions = /\.jsonc?$/i): Promise<string[]> {
  const names = existsSync(join(dir, folder)) ? await readdir(join(dir, folder)) : [];
  // Dot files are editors' locks and macOS's resource forks.
  return names
    .filter((name) => !name.startsWith(".") && extensions.test(name))
    .sort()
    .map((name) => `${folder}/${name}`);
}

async function readFolder(dir: string, folder: string, drafts: LoadOptions["drafts"] = new Map()) {
  const drafted = [...drafts.keys()].filter((file) => file.startsWith(`${folder}/`));
  const documents: JsonDocument[] = [];
  const files = new Set([...(await filesIn(dir, folder)), ...drafted]);
  for (const file of [...files].sort()) {
    const isDeleted = drafts.has(file) && drafts.get(file) === undefined;
    if (!isDeleted) documents.push(await readDocument(dir, file, drafts));
  }
  return documents;
}

async function bundleFiles(dir: string, document: JsonDocument): Promise<Record<string, string>> {
  const bundles = new Map<string, string>();
  for (const script of scriptsAt(Cursor.at(document))) {
    const field = script.get("file");
    if (field.text && !bundles.has(field.text))
      bundles.set(field.text, (await bundleScriptFile(dir, field)) ?? "");
  }
  return Object.fromEntries(bundles);
}

/** Each problem once. What keeps a file from being read at all comes first. */
export function problemsIn(documents: JsonDocument[]): Problem[] {
  const found = documents.flatMap((document) => document.problems);
  const first = new Set(documents.flatMap(({ value, problems }) => (value === undefined ? problems : [])));
  return [...new Map(found.map((problem) => [formatProblem(problem), problem])).values()].sort(
    (a, b) => Number(first.has(b)) - Number(first.has(a)) || byPlace(a, b),
  );
}

export const hasMistake = ({ problems }: JsonDocument) => problems.some(({ warning }) => !warning);

/** A definition's file as it was when it last loaded, with what was read from the files that it names. */
export interface GoodFile {
  text: string;
  bundles?: Agent["bundles"];
  vocabulary?: Vocabulary;
}

export interface ReadOptions extends LoadOptions {
  /** Takes these in place of what is on disk. `undefined` leaves the file out. */
  standIns?: Map<string, GoodFile | undefined>;
}

/** The files of a project with their problems, and the project itself if none of those is a mistake. */
export async function readProject(
  dir: string,
  { env = process.env.WAXWING_ENV || DEFAULT_ENV, standIns = new Map(), ...options }: ReadOptions,
): Promise<{ documents: JsonDocument[]; project?: Project }> {
  const drafts = new Map([
    ...[...standIns].map(([file, good]) => [file, good?.text] as const),
    ...(options.drafts ?? []),
  ]);
  const settingsDocument = await readDocument(dir, SETTINGS_FILE, drafts);
  const settings = validate(settingsDocument, settingsSchema) as Project["settings"];

  const agentDocuments = await readFolder(dir, "agents", drafts);
  const agents: Agent[] = [];
  for (const document of agentDocuments) {
    const definition = validate(document, agentSchema);
    const bundles = standIns.get(document.file)?.bundles ?? (await bundleFiles(dir, document));
    // A last good state must load even if its image has gone since, or the agent could not be stopped.
    if (!standIns.has(document.file)) await checkUploadReferences(dir, Cursor.at(document));
    if (definition) agents.push({ ...definition, file: document.file, bundles });
  }
  const flagDocuments = await readFolder(dir, "flags", drafts);
  const read = flagDocuments.map((document) => ({ document, flag: validate(document, flagSchema) }));
  const valid = read.filter((item): item is ReadFlag => !!item.flag);
  const documents = [settingsDocument, ...agentDocuments, ...flagDocuments];
  // Without the settings, every goal, trait and audience that an agent names would be reported as unknown.
  if (settingsDocument.value === undefined) return { documents };

  const database = Cursor.at(settingsDocument).get("geo").get("database");
  if (database.text && !standIns.has(SETTINGS_FILE) && !existsSync(resolve(dir, database.text)))
    database.complain(`There is no file "${database.text}".`);
  const vocabulary =
    standIns.get(SETTINGS_FILE)?.vocabulary ?? (await loadVocabulary(dir, Cursor.at(settingsDocument)));
  const hasAll = valid.length === read.length && ![...standIns.values()].includes(undefined);
  await crossCheck(Cursor.at(settingsDocument), agentDocuments.map(Cursor.at), vocabulary, valid, hasAll);
  if (documents.some(hasMistake)) return { documents };

  const flags = valid.map(({ document, flag }) => ({ ...flag, file: document.file }));
  const project = {
    dir,
    env,
    settings,
    agents: [...agents, ...flags.flatMap((flag) => agentsOf(flag, env))],
    flags,
    vocabulary,
    warnings: problemsIn(documents),
  };
  runTests(project, documents);
  return documents.some(hasMistake) ? { documents } : { documents, project };
}

export function demandProject(dir: string) {
  if (!existsSync(join(dir, SETTINGS_FILE)))
    throw new UserError(`There is no ${SETTINGS_FILE} in ${dir}. Start a project with "waxwing init".`);
}

/**
 * Reads and checks a project's folder, and runs the tests in it. Throws a `ProjectError` that lists every mistake.
 *
 * @example
 * const project = await loadProject("./site");
 * console.log(project.agents.map((agent) => agent.code));
 */
export async function loadProject(folder = ".", { env, drafts }: LoadOptions = {}): Promise<Project> {
  const dir = resolve(folder);
  demandProject(dir);
  const { documents, project } = await readProject(dir, { env, drafts });
  if (!project) throw new ProjectError(problemsIn(documents));
  return project;
}
