import { isDeepStrictEqual } from "node:util";
import { valueIn } from "../files/json-document.ts";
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
    : (kind === "flag" ? flagSchema : agentSchema).safeParse(valueIn(text)).data;
}

/** One call of a hook. */
interface Question {
  name: HookName;
  args: unknown[];
  /** The same about the item as it was, unless it is new. */
  earlierArgs?: unknown[];
}

function actionOf(item: object | undefined, previous: object | undefined) {
  if (!item) return "delete";
  return previous ? "update" : "create";
}

function questionsAbout({ kind, text, earlier, revision }: Change): Question[] {
  const item = itemOf(kind, text);
  const previous = itemOf(kind, earlier);
  const questions: Question[] = [];
  if (item) {
    const name = kind === "flag" ? "validateFlag" : "validateAgent";
    questions.push({ name, args: [item], earlierArgs: previous && [previous] });
  }
  if (revision && !isDeepStrictEqual(item, previous)) {
    const time = new Date().toISOString();
    const details = {
      ...revision,
      kind,
      action: actionOf(item, previous),
      status: "published",
      time,
      previous,
    };
    questions.push({
      name: "validateRevision",
      args: [item ?? previous, details],
      earlierArgs: previous && [previous, details],
    });
  }
  return questions;
}

/** The hook's objection, if it has one. An incremental hook's is old if it made the same one before the change. */
async function ask(hook: Hook, { name, args, earlierArgs }: Question) {
  if (!hook.exports.includes(name)) return undefined;
  const { error, stopped } = await hook.call(name, ...args);
  if (!error) return undefined;
  let isOld = false;
  if (hook.incremental && earlierArgs && !stopped) {
    const before = await hook.call(name, ...earlierArgs);
    isOld = before.error === error;
  }
  return { message: `${error.replace(/\p{Cc}+/gu, " ")} (${name} in ${hook.file})`, isOld, stopped };
}

/** Throws what the hooks refuse, and returns as warnings the old errors that incremental ones let through. */
export const validateChanges = (project: Project, changesOf: () => Promise<Change[]>) =>
  withHooks(project, async (hooks) => {
    const problems: Problem[] = [];
    if (!hooks.length) return problems;
    // A hook that met a limit is not asked about further changes: it would meet the limit again for each.
    const stoppedHooks = new Set<Hook>();
    for (const change of await changesOf()) {
      const questions = questionsAbout(change);
      for (const hook of hooks.filter((each) => !stoppedHooks.has(each))) {
        for (const question of questions) {
          const objection = await ask(hook, question);
          if (!objection) continue;
          const { message, isOld, stopped } = objection;
          problems.push({ file: change.file, line: 1, column: 1, message, ...(isOld && { warning: true }) });
          if (stopped) stoppedHooks.add(hook);
        }
      }
    }
    if (problems.some(({ warning }) => !warning)) throw new ProjectError(problems);
    return problems;
  });
