import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { UserError } from "../../base/user-error.ts";
import { revisionsOf } from "../editing/revisions.ts";
import { encodingOf, readText } from "../files/read-text.ts";
import type { Project } from "../project.ts";
import { type Change, validateChanges } from "./validate.ts";

export interface Baseline {
  /** A git revision. Default: HEAD. */
  since?: string;
  /** For `validateRevision`. */
  comment?: string;
}

const MAX_GIT_OUTPUT_BYTES = 8 * 1024 * 1024;

/** What git prints, or `undefined` if it fails or is not installed. */
const git = (dir: string, ...args: string[]) =>
  promisify(execFile)("git", args, { cwd: dir, encoding: "buffer", maxBuffer: MAX_GIT_OUTPUT_BYTES }).then(
    ({ stdout }) => new TextDecoder(encodingOf(stdout)).decode(stdout),
    () => undefined,
  );

/** Runs the hooks on every agent and flag. "Before" is a git revision, or else the last revision that the server saved. */
export const checkHooks = (project: Project, { since, comment = "" }: Baseline, { revisions = true } = {}) =>
  validateChanges(project, async () => {
    const { dir, agents, flags } = project;
    const commit = (
      await git(dir, "rev-parse", "--verify", "--end-of-options", `${since ?? "HEAD"}^{commit}`)
    )?.trim();
    if (since && !commit) throw new UserError(`"${since}" is not a git revision of this project.`);
    const items = [
      ...agents.filter(({ flag }) => !flag).map(({ code, file }) => ({ kind: "agent" as const, code, file })),
      ...flags.map(({ key, file }) => ({ kind: "flag" as const, code: key, file })),
    ];
    const changes: Change[] = [];
    for (const { kind, code, file } of items) {
      const earlier = commit
        ? await git(dir, "show", `${commit}:./${file}`)
        : (await revisionsOf(dir, `${kind}s/${code}`).latest())?.text;
      const text = (await readText(join(dir, file), file)) as string;
      changes.push({
        kind,
        file,
        text,
        earlier,
        revision: revisions ? { comment, source: "check" } : undefined,
      });
    }
    return changes;
  });
