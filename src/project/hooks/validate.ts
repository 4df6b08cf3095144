import { isDeepStrictEqual } from "node:util";
import { JsonDocument } from "../files/json-document.ts";
import { type Problem, ProjectError } from "../problems.ts";
import type { Project } from "../project.ts";
import { agentSchema } from "../schema/agent.ts";
import { flagSchema } from "../schema/flag.ts";
import { type Hook, withHooks } from "./hooks.ts";
import type { HookName } from "./protocol.ts";

/** An agent or a flag, as it would be and as it was. */
export interface Change {
  kind: "agent" | "flag";
  file: string;
  /** Absent for one that is being deleted. */
  text?: string;
  /** Absent for a new one. */
  earlier?: string;
  /** Absent where nobody is making a change, and the files are only being checked. */
  revision?: { comment: string; source: string };
}

/** With its defaults filled in, so that a hook can read `flag.tags.length`. */
export function itemOf(kind: Change["kind"], text: string | undefined): object | undefined {
  return text === undefined
    ? undefined
    : (kind === "flag" ? flagSchema : agentSchema).safeParse(new JsonDocument("", text).value).data;
}

async function judge(hook: Hook, name: HookName, args: unknown[], earlierArgs?: unknown[]) {
  if (!hook.exports.includes(name)) return undefined;
  const { error, stopped } = await hook.call(name, ...args);
  const isOld =
    error &&
    !stopped &&
    hook.incremental &&
    earlierArgs &&
    (await hook.call(name, ...earlierArgs)).error === error;
  return error
    ? { message: `${error.replace(/\p{Cc}+/gu, " ")} (${name} in ${hook.file})`, isOld, stopped }
    : undefined;
}

/** Throws what the hooks refuse, and returns as warnings the old errors that incremental ones let through. */
export const validateChanges = (project: Project, changesOf: () => Promise<Change[]>) =>
  withHooks(project, async (hooks) => {
    const problems: Problem[] = [];
    const stoppedHooks = new Set<Hook>();
    for (const { kind, file, text, earlier, revision } of hooks.length ? await changesOf() : []) {
      const [item, previous] = [itemOf(kind, text), itemOf(kind, earlier)];
      const action = !item ? "delete" : previous ? "update" : "create";
      const details = {
        ...revision,
        kind,
        action,
        status: "published",
        time: new Date().toISOString(),
        previous,
      };
      // One that met a limit would meet it again for every item.
      for (const hook of hooks.filter((each) => !stoppedHooks.has(each))) {
        const findings = [
          item &&
            (await judge(
              hook,
              kind === "flag" ? "validateFlag" : "validateAgent",
              [item],
              previous && [previous],
            )),
          revision &&
            !isDeepStrictEqual(item, previous) &&
            (await judge(
              hook,
              "validateRevision",
              [item ?? previous, details],
              previous && [previous, details],
            )),
        ];
        for (const finding of findings) {
          if (!finding) continue;
          problems.push({
            file,
            line: 1,
            column: 1,
            message: finding.message,
            ...(finding.isOld && { warning: true }),
          });
          if (finding.stopped) stoppedHooks.add(hook);
        }
      }
    }
    if (problems.some(({ warning }) => !warning)) throw new ProjectError(problems);
    return problems;
  });
