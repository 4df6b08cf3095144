import { existsSync } from "node:fs";
import { appendFile, mkdir, readFile, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { DEFAULT_PORT } from "../base/defaults.ts";
import { UserError } from "../base/user-error.ts";
import { IDENTIFIER, IDENTIFIER_RULE } from "../core/identifiers.ts";
import { loadProject, SETTINGS_FILE } from "./load.ts";
import { ProjectError } from "./problems.ts";
import { jsonSchemas } from "./schema/json-schema.ts";

const SCHEMA_FOLDER = ".waxwing/schema";

const settingsText = (endpoint: string) => `{
  "$schema": "./${SCHEMA_FOLDER}/waxwing.schema.json",
  "version": 1,
  // Where the script reports. "waxwing serve" answers at /events.
  "endpoint": ${JSON.stringify(endpoint)},
  // A goal with an amount should count every order, and cap the rare huge one:
  // { "code": "g-order", "limit": 1000, "value": { "cap": 500, "currency": "USD" } }
  "goals": [{ "code": "g-click", "name": "Clicked a button", "on": { "click": "button" } }]
}
`;

const agentText = (code: string, name: string, status: string) => `{
  "$schema": "../${SCHEMA_FOLDER}/agent.schema.json",
  "version": 1,
  "code": "${code}",
  "name": ${JSON.stringify(name)},
  "status": "${status}", // running, paused or stopped
  "tags": ["c-wa"],
  "choices": [
    { "code": "A", "name": "Original" },
    { "code": "B", "name": "New headline" }
  ],
  "conds": [], // which visitors take part; empty for all
  "diagram": {
    "module": "root",
    "items": [{
      "module": "entry",
      "entry": "wax",
      "items": [{
        "module": "wa-start",
        "items": [{
          "module": "wa-decision",
          "agent": "${code}",
          "conds": [], // which pages, such as [["\${v.loc.path}", "is", "/pricing"]]; empty for all
          "selector": "h1", // a visitor is counted once this is on the page
          "_ipe_url": "", // a page on which it runs, for "waxwing regress"
          "actions": {
            "A": [],
            "B": [{ "module": "wa-set-text", "selector": "h1", "text": "A new headline" }]
          }
        }]
      }]
    }]
  }
}
`;

async function create(path: string, text: string) {
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, text, { flag: "wx" });
}

/** Puts this release's JSON Schemas where the `$schema` of project files points. */
export async function writeSchemas(dir: string) {
  await mkdir(join(dir, SCHEMA_FOLDER), { recursive: true });
  for (const [name, schema] of Object.entries(jsonSchemas())) {
    await writeFile(join(dir, SCHEMA_FOLDER, name), JSON.stringify(schema, null, 2));
  }
}

/** Starts a working project, overwriting nothing. Returns the files made. */
export async function initProject(
  dir: string,
  endpoint = `http://127.0.0.1:${DEFAULT_PORT}/events`,
): Promise<string[]> {
  if (existsSync(join(dir, SETTINGS_FILE)))
    throw new UserError(`${join(dir, SETTINGS_FILE)} already exists. Nothing was changed.`);
  await create(join(dir, SETTINGS_FILE), settingsText(endpoint));
  const files = [SETTINGS_FILE];
  if (!existsSync(join(dir, "agents"))) {
    await create(join(dir, "agents/a-headline.json"), agentText("a-headline", "Headline", "running"));
    files.push("agents/a-headline.json");
  }
  const ignored = await readFile(join(dir, ".gitignore"), "utf8").catch(() => "");
  if (!ignored.includes(".waxwing"))
    await appendFile(
      join(dir, ".gitignore"),
      `${/[^\n]$/.test(ignored) ? "\n" : ""}.waxwing/\nregress-report/\n`,
    );
  await writeSchemas(dir);
  return files;
}

/** Adds a stopped agent, so that the next build publishes no placeholder. Returns its file. */
export async function addAgent(
  dir: string,
  { code, name }: { code?: string; name?: string },
): Promise<string> {
  if (code !== undefined && !IDENTIFIER.test(code))
    throw new UserError(`"${code}" is not a valid code: use ${IDENTIFIER_RULE}.`);
  const agents = await loadProject(dir).then(
    (project) => project.agents,
    (error) => (error instanceof ProjectError ? [] : Promise.reject(error)),
  );
  const fileOf = (candidate: string) => `agents/${candidate}.json`;
  const isTaken = (candidate: string) =>
    agents.some((agent) => agent.code === candidate) || existsSync(join(dir, fileOf(candidate)));
  if (code && isTaken(code)) throw new UserError(`The agent "${code}" already exists. Nothing was changed.`);
  let number = 1;
  while (isTaken(`a-test-${number}`)) number++;
  const chosen = code ?? `a-test-${number}`;
  await create(join(dir, fileOf(chosen)), agentText(chosen, name ?? chosen, "stopped"));
  return fileOf(chosen);
}
