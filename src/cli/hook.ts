import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { UserError } from "../base/user-error.ts";
import { JsonDocument } from "../project/files/json-document.ts";
import { readText } from "../project/files/read-text.ts";
import { withHooks } from "../project/hooks/hooks.ts";
import type { HookOutcome } from "../project/hooks/protocol.ts";
import { itemOf } from "../project/hooks/validate.ts";
import { loadProject } from "../project/load.ts";
import { ProjectError } from "../project/problems.ts";

async function readInput(dir: string, input: string) {
  const isInline = input.trimStart().startsWith("{");
  const text = isInline ? input : await readText(existsSync(input) ? input : join(dir, input), input);
  if (typeof text !== "string") throw new ProjectError([text]);
  const document = new JsonDocument(isInline ? "--input" : input, text);
  if (document.problems.length) throw new ProjectError(document.problems);
  const kind = (document.value as { code?: unknown } | null)?.code ? "agent" : "flag";
  // A sketch of an item is enough to try a hook on.
  return { kind, item: itemOf(kind, text) ?? document.value } as const;
}

function describe({ error, value }: HookOutcome) {
  if (error) return `refused it: ${error}`;
  return value == null ? "passed" : `passed, and returned ${JSON.stringify(value)}`;
}

export async function tryHook(
  file: string,
  dir: string,
  { input, comment = "" }: { input: string; comment?: string },
) {
  const { kind, item } = await readInput(dir, input);
  const revision = {
    comment,
    source: "try",
    kind,
    action: "create",
    status: "published",
    time: new Date().toISOString(),
  };
  const calls = [
    [kind === "flag" ? "validateFlag" : "validateAgent", item],
    ["validateRevision", item, revision],
  ] as const;
  const only = `hooks/${basename(file)}`;
  await withHooks(
    await loadProject(dir),
    async ([hook]) => {
      if (!hook) throw new UserError(`There is no ${only} in the project.`);
      const fitting = calls.filter(([name]) => hook.exports.includes(name));
      if (!fitting.length)
        throw new UserError(`${only} exports neither ${calls.map(([name]) => name).join(" nor ")}.`);
      for (const [name, ...args] of fitting) {
        const outcome = await hook.call(name, ...args);
        for (const line of outcome.console) console.log(`  ${line}`);
        console.log(`${name} ${describe(outcome)}`);
        if (outcome.error) process.exitCode = 1;
      }
    },
    only,
  );
}
