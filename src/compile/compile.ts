import { createHash } from "node:crypto";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { loadProject } from "../project/load.ts";
import { type Agent, actionsFor, changeSetsOf, isPublic, type Project } from "../project/project.ts";
import type { Action } from "../project/schema/actions.ts";
import { scriptFunction } from "./actions.ts";
import { shownChoices } from "./agents.ts";
import { type BundleOptions, bundle, type Output } from "./bundle.ts";
import { writeEntry } from "./entry.ts";
import { compilePrehide } from "./prehide.ts";
import { Program } from "./program.ts";

export const SCRIPT_FILE = "waxwing.js";

export type CompileOptions = BundleOptions;

export interface Sizes {
  raw: number;
  gzip: number;
  brotli: number;
}

export interface Build {
  /** The text of `waxwing.js`. */
  script: string;
  /** Everything to publish, by file name: the script, its lazy files and any source maps. */
  files: Record<string, string>;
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
    for (const { code } of shownChoices(agent)) {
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

/**
 * Compiles a project, or the project in a folder, to its script. Writes nothing.
 *
 * @example
 * const { script, sizes } = await compile(await loadProject("./site"));
 */
export async function compile(source: Project | string, options: CompileOptions = {}): Promise<Build> {
  const project = typeof source === "string" ? await loadProject(source) : source;
  const agents = project.agents.filter((agent) => agent.diagram && isPublic(agent));
  const ext = await buildExtFiles(agents, options);
  const main = filesOf(SCRIPT_FILE, await bundle(writeEntry(project, agents, ext.names), options));
  const script = main[SCRIPT_FILE] as string;
  return {
    script,
    files: { ...ext.files, ...main },
    sizes: sizesOf(script),
    prehide: await compilePrehide(project, agents, options),
  };
}
