import { createHash } from "node:crypto";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { EDITOR_FILE } from "../core/editor.ts";
import { OUTBOX_FILE } from "../core/outbox.ts";
import { loadProject } from "../project/load.ts";
import {
  type Agent,
  actionsFor,
  canRunInPage,
  changeSetsOf,
  hasClientApi,
  isPublic,
  type Project,
} from "../project/project.ts";
import type { Action } from "../project/schema/actions.ts";
import { scriptFunction } from "./actions.ts";
import { type BundleOptions, bundle, type Output } from "./bundle/bundle.ts";
import { compileEditor } from "./editor.ts";
import { writeEntry } from "./entry.ts";
import { compileOutbox } from "./outbox.ts";
import { compilePrehide } from "./prehide.ts";
import { Program } from "./program.ts";
import { uploadsOf } from "./uploads.ts";

export const SCRIPT_FILE = "waxwing.js";
export const QA_FILE_PREFIX = "waxwing-qa";

/** Keeps the place of the QA build's hash in the script. */
const BLANK_STAMP = "000000";

export interface CompileOptions extends BundleOptions {
  /** The dashboard is on the origin that serves the script, so the visual editor may obey that origin. */
  besideDashboard?: boolean;
}

export interface Sizes {
  raw: number;
  gzip: number;
  brotli: number;
}

export interface Build {
  /** The text of `waxwing.js`. */
  script: string;
  /** All the text to publish, by file name: the script, its lazy files and any source maps. */
  files: Record<string, string>;
  /** The images to publish with them: the path of each on disk, by its address relative to the script. */
  uploads: Record<string, string>;
  /** The script's size in bytes. */
  sizes: Sizes;
  /** Code to paste inline before an `async` tag; absent if nothing is ever hidden. */
  prehide?: string;
}

export const sizesOf = (text: string): Sizes => ({
  raw: Buffer.byteLength(text),
  gzip: gzipSync(text, { level: 9 }).length,
  brotli: brotliCompressSync(text).length,
});

export const contentHash = (text: string) => createHash("sha256").update(text).digest("hex").slice(0, 16);

function filesOf(name: string, { code, map }: Output): Record<string, string> {
  return map
    ? { [name]: `${code}\n//# sourceMappingURL=${name}.map\n`, [`${name}.map`]: map }
    : { [name]: code };
}

/** Each `ext` script becomes a file that hands its function to the element that loaded it. */
async function buildExtFiles(agents: Agent[], options: BundleOptions) {
  const names = new Map<Action, string>();
  const files: Record<string, string> = {};
  for (const agent of agents) {
    for (const { code } of agent.choices) {
      for (const action of changeSetsOf(agent).flatMap((changeSet) => actionsFor(changeSet, code))) {
        if (action.module !== "wa-script" || !action.ext) continue;
        const program = new Program();
        const run = program.function(scriptFunction(action, agent, `${agent.file}/${code}`));
        const source = program.source(`document.currentScript.waxwing = ${run.source};`);
        const output = await bundle({ source, functions: program.functions }, options);
        const name = `waxwing-${contentHash(output.code)}.js`;
        names.set(action, name);
        Object.assign(files, filesOf(name, output));
      }
    }
  }
  return { names, files };
}

const pageAgents = (project: Project) =>
  project.agents.filter((agent) => agent.diagram || (hasClientApi(project) && canRunInPage(agent)));

/** The QA build alone, with its lazy files. It can stand in for the script: `standInFor` lists the site's real origins. */
export async function compileQa(project: Project, options: CompileOptions & { standInFor?: string[] } = {}) {
  const agents = pageAgents(project);
  const ext = await buildExtFiles(agents, options);
  const entry = writeEntry(project, agents, { ...options, extFiles: ext.names });
  // Visitors never load it, so its size is not worth the second minifier's time.
  return { ext, output: await bundle(entry, { ...options, quick: true }) };
}

/**
 * Compiles a project, or the project in a folder, to its script. Writes nothing.
 *
 * @example
 * const { script, sizes } = await compile(await loadProject("./site"));
 */
export async function compile(source: Project | string, options: CompileOptions = {}): Promise<Build> {
  const project = typeof source === "string" ? await loadProject(source) : source;
  const { ext, output: qa } = await compileQa(project, options);
  const token = project.settings.previewToken;
  const qaName = (secret?: string) => `${QA_FILE_PREFIX}${secret ? `-${secret}` : ""}.js`;
  const qaFile = (stamp: string) => `${qaName(token && "*")}?${stamp}`;
  const agents = pageAgents(project).filter(isPublic);
  const { code, map } = await bundle(
    writeEntry(project, agents, { extFiles: ext.names, qaFile: qaFile(BLANK_STAMP) }),
    options,
  );
  // The query gets past caches when a draft changes. It goes in last, so that such a change needs no minifying.
  if (!code.includes(qaFile(BLANK_STAMP)))
    throw new Error(`${SCRIPT_FILE} should name the QA build, and does not.`);
  const stamp = contentHash(qa.code).slice(0, BLANK_STAMP.length);
  const main = filesOf(SCRIPT_FILE, { map, code: code.replaceAll(qaFile(BLANK_STAMP), qaFile(stamp)) });
  const script = main[SCRIPT_FILE] as string;
  return {
    script,
    files: {
      [EDITOR_FILE]: await compileEditor(),
      [OUTBOX_FILE]: await compileOutbox(),
      ...filesOf(qaName(token), qa),
      ...ext.files,
      ...main,
    },
    uploads: uploadsOf(project),
    sizes: sizesOf(script),
    prehide: await compilePrehide(project, agents, options),
  };
}
