import { realpath } from "node:fs/promises";
import { type BuildFailure, build } from "esbuild";
import { suggest } from "../../core/nearest.ts";
import { readInside } from "../files/script-file.ts";
import { filesIn } from "../load.ts";
import { type Problem, ProjectError } from "../problems.ts";
import type { Project } from "../project.ts";
import { HOOK_NAMES, type HookName, type HookOutcome } from "./protocol.ts";
import { openSandbox } from "./sandbox.ts";

export interface Hook {
  file: string;
  exports: string[];
  incremental?: boolean;
  call(name: HookName, ...args: unknown[]): Promise<HookOutcome>;
}

/** JavaScript and TypeScript, but not declarations or tests. */
const HOOK_FILES = /(?<!\.d|\.test|\.spec)\.[cm]?[jt]s$/i;

const atStart = (file: string, message: string): Problem => ({ file, line: 1, column: 1, message });

async function bundleHook(dir: string, file: string): Promise<string> {
  const root = await realpath(dir);
  try {
    const { outputFiles } = await build({
      entryPoints: [`./${file}`],
      absWorkingDir: root,
      bundle: true,
      write: false,
      format: "iife",
      globalName: "hooks",
      target: "es2022",
      logLevel: "silent",
      tsconfigRaw: "{}",
      plugins: [readInside(root)],
    });
    return outputFiles[0]?.text ?? "";
  } catch (error) {
    const problems = (error as BuildFailure).errors?.map(({ text, location }) =>
      location
        ? { file: location.file, line: location.line, column: location.column + 1, message: text }
        : atStart(file, text),
    );
    throw problems ? new ProjectError(problems) : error;
  }
}

/** Loads the project's hooks into a sandbox, for as long as `work` takes. */
export async function withHooks<Result>(
  { dir, settings }: Project,
  work: (hooks: Hook[]) => Promise<Result>,
  only?: string,
) {
  const sandbox = openSandbox(settings.hooks);
  try {
    const hooks: Hook[] = [];
    for (const file of await filesIn(dir, "hooks", HOOK_FILES)) {
      if (only && only !== file) continue;
      const code = await bundleHook(dir, file);
      const { error, exports, incremental } = await sandbox.run({ code, args: [] });
      if (error) throw new ProjectError([atStart(file, error)]);
      // A misspelt hook would otherwise guard nothing, in silence.
      const stray = exports.find((name) => /^validate/i.test(name) && !HOOK_NAMES.includes(name as HookName));
      if (stray)
        throw new ProjectError([atStart(file, `There is no hook "${stray}". ${suggest(stray, HOOK_NAMES)}`)]);
      hooks.push({ file, exports, incremental, call: (name, ...args) => sandbox.run({ code, name, args }) });
    }
    return await work(hooks);
  } finally {
    await sandbox.close();
  }
}
