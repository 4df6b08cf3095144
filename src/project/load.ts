import { existsSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { join, resolve } from "node:path";
import { UserError } from "../user-error.ts";
import { loadVocabulary } from "./audiences.ts";
import { crossCheck, scriptsAt } from "./cross-check.ts";
import { Cursor } from "./cursor.ts";
import { JsonDocument } from "./json-document.ts";
import { byPlace, formatProblem, ProjectError } from "./problems.ts";
import type { Agent, Project } from "./project.ts";
import { readText } from "./read-text.ts";
import { agentSchema } from "./schema/agent.ts";
import { settingsSchema } from "./schema/settings.ts";
import { bundleScriptFile } from "./script-file.ts";
import { validate } from "./validate.ts";

export const SETTINGS_FILE = "waxwing.json";

async function readDocument(dir: string, file: string): Promise<JsonDocument> {
  const text = await readText(join(dir, file), file);
  if (typeof text === "string") return new JsonDocument(file, text);
  const unreadable = new JsonDocument(file, "");
  unreadable.problems.splice(0, Infinity, text);
  return unreadable;
}

async function agentFiles(dir: string): Promise<string[]> {
  const folder = join(dir, "agents");
  const names = existsSync(folder) ? await readdir(folder) : [];
  // Dot files are editors' locks and macOS's resource forks.
  return names
    .filter((name) => /^[^.].*\.jsonc?$/i.test(name))
    .sort()
    .map((name) => `agents/${name}`);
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

/**
 * Reads and checks a project's folder. Throws a `ProjectError` that lists every mistake.
 *
 * @example
 * const project = await loadProject("./site");
 * console.log(project.agents.map((agent) => agent.code));
 */
export async function loadProject(folder = "."): Promise<Project> {
  const dir = resolve(folder);
  if (!existsSync(join(dir, SETTINGS_FILE))) {
    throw new UserError(`There is no ${SETTINGS_FILE} in ${dir}. Start a project with "waxwing init".`);
  }
  const settingsDocument = await readDocument(dir, SETTINGS_FILE);
  const settings = validate(settingsDocument, settingsSchema);

  const agents: Agent[] = [];
  const documents: JsonDocument[] = [];
  for (const file of await agentFiles(dir)) {
    const document = await readDocument(dir, file);
    const definition = validate(document, agentSchema);
    const bundles = await bundleFiles(dir, document);
    documents.push(document);
    if (definition) agents.push({ ...definition, file, bundles });
  }
  const database = Cursor.at(settingsDocument).get("geo").get("database");
  if (database.text && !existsSync(resolve(dir, database.text)))
    database.complain(`There is no file "${database.text}".`);
  const vocabulary = await loadVocabulary(dir, Cursor.at(settingsDocument));
  crossCheck(Cursor.at(settingsDocument), documents.map(Cursor.at), vocabulary);

  const found = [settingsDocument, ...documents].flatMap((document) => document.problems);
  const problems = [...new Map(found.map((problem) => [formatProblem(problem), problem])).values()].sort(
    byPlace,
  );
  if (!settings || problems.some((problem) => !problem.warning)) throw new ProjectError(problems);
  return { dir, settings, agents, vocabulary, warnings: problems };
}
