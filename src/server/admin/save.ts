import { dirname } from "node:path";
import type { BuildFailure } from "esbuild";
import { cleanTag } from "../../base/tags.ts";
import { goodFilesOf } from "../../project/good-files.ts";
import { validateChanges } from "../../project/hooks/validate.ts";
import { problemsIn, readProject } from "../../project/load.ts";
import { type Problem, ProjectError } from "../../project/problems.ts";
import type { Project } from "../../project/project.ts";
import { type Loaded, loadAround } from "../../project/set-aside.ts";
import { Refused } from "../http/failure.ts";
import type { LiveProject } from "../live/live-project.ts";
import { commit, type Note, readBytes, type Step } from "./commit.ts";
import { withLock } from "./lock.ts";
import type { Resource } from "./resources.ts";
import { isSwitchOff } from "./switch-off.ts";

export interface Edit {
  open(): Promise<Resource>;
  /** Gives the new value, `undefined` to delete, or throws. It sees the resource as it is under the lock. */
  change(resource: Resource): Promise<{ value: unknown; verbatim?: string }>;
}

function isExpress(agent: { diagram?: unknown; tags?: unknown }) {
  const tags: unknown[] = [agent.tags].flat();
  return !!agent.diagram || tags.some((tag) => typeof tag === "string" && cleanTag(tag) === "c-wa");
}

function checkModeIsKept({ kind, value: before }: Resource, after: unknown) {
  if (kind === "agent" && before && after && isExpress(before) !== isExpress(after))
    throw new Refused(
      422,
      'An agent cannot change between Express and API mode: keep its "c-wa" tag and its diagram, or create another',
    );
}

/** The bundler's complaints are about the compiled script, so they get no better place than the file's start. */
function explainBuildFailure(error: Partial<BuildFailure>, file: string) {
  if (!error.errors) return error;
  return new ProjectError(error.errors.map(({ text }) => ({ file, line: 1, column: 1, message: text })));
}

/** A copy that is set aside for having the same code would otherwise go live in its place. */
function checkNoCopyIsLeft({ setAside }: Loaded, { before: { id, file }, text }: Step) {
  const copy = setAside.find((each) => each.file !== file && `${dirname(each.file)}/${each.code}` === id);
  if (copy && text === undefined)
    throw new Refused(
      422,
      `${copy.file} has the same code, and would take its place. Remove that file first`,
    );
}

async function toStep(dir: string, { open, change }: Edit): Promise<Step> {
  const before = await open();
  const original = await readBytes(dir, before.file);
  const { value, verbatim } = await change(before);
  checkModeIsKept(before, value);
  const text = before.fileWith(value, verbatim);
  return { before, after: before.withFile(text), text, original };
}

/** The project as it would be. Files with mistakes of their own stay set aside, unless the change replaces them. */
async function loadWith({ project: { dir, env }, good: lastGood }: Loaded, steps: Step[]): Promise<Loaded> {
  const drafts = new Map(steps.map(({ before, text }) => [before.file, text]));
  const whole = await readProject(dir, { env, drafts });
  if (whole.project)
    return { project: whole.project, good: goodFilesOf(whole.project, whole.documents), setAside: [] };

  const around = await loadAround(dir, env, lastGood);
  // A change to a last good state goes with the scripts of that state, since one of those may be what is broken.
  const isKept = (file: string) =>
    !drafts.has(file) || steps.some(({ before, text }) => before.file === file && before.isLastGood && text);
  const standing = around.setAside.filter(({ file }) => isKept(file));
  const standIns = new Map(standing.map(({ file }) => [file, around.good.get(file)]));
  const { project, documents } = standIns.size ? await readProject(dir, { env, drafts, standIns }) : whole;
  if (!project) throw new ProjectError(problemsIn(documents));
  const setAside = standing.map((aside) => ({ ...aside, text: drafts.get(aside.file) ?? aside.text }));
  return { project, good: goodFilesOf(project, documents), setAside };
}

/** A hook may refuse to let a test be stopped, but one that cannot even be loaded has no say in that. */
async function askHooks(
  project: Project,
  steps: Step[],
  revision: Note,
  isUrgent: boolean,
): Promise<Problem[]> {
  const changes = steps.flatMap(({ before: { kind, file, value, text: onDisk, isLastGood }, text }) =>
    kind ? [{ kind, file, text, earlier: isLastGood ? JSON.stringify(value) : onDisk, revision }] : [],
  );
  try {
    return changes.length ? await validateChanges(project, async () => changes) : [];
  } catch (error) {
    const isObjection = ({ file }: Problem) => changes.some((change) => change.file === file);
    if (!isUrgent || !(error instanceof ProjectError) || error.problems.some(isObjection)) throw error;
    return error.problems.map((problem) => ({ ...problem, warning: true }));
  }
}

function warningsOf({ before, after }: Step, project: Project, revision: number | undefined): Problem[] {
  const warn = (message: string) => ({ file: before.file, line: 1, column: 1, message, warning: true });
  const warnings = project.warnings.filter(({ file }) => file === before.file);
  if (revision === undefined)
    warnings.push(warn("The change is made, but .waxwing cannot be written, so the history lacks it."));
  else if (before.isLastGood && after.text !== undefined)
    warnings.push(
      warn("The file was set aside, so this replaces it. The text that it had is in the history."),
    );
  return warnings;
}

type Prepare = Parameters<Parameters<LiveProject["inTurn"]>[0]>[0];

async function saveUnderLock(
  live: LiveProject,
  prepare: Prepare,
  edits: Edit[],
  note: Note,
  lockFailure?: Error,
) {
  const { dir, env } = live.current.project;
  const steps = await Promise.all(edits.map((edit) => toStep(dir, edit)));
  for (const step of steps) checkNoCopyIsLeft(live.loaded, step);
  const isUrgent = steps.every((step) => isSwitchOff(step, env));
  if (lockFailure && !isUrgent) throw lockFailure;

  const loaded = await loadWith(live.loaded, steps);
  const hookWarnings = await askHooks(loaded.project, steps, note, isUrgent);
  const publish = await prepare(loaded).catch((error) => {
    throw explainBuildFailure(error, steps[0]?.before.file ?? "");
  });
  const revisions = await commit(dir, steps, note, isUrgent);
  await publish();
  return {
    saved: steps.map(({ before, after }, index) => ({ before, after, revision: revisions[index] })),
    warnings: [
      ...steps.flatMap((step, index) => warningsOf(step, loaded.project, revisions[index])),
      ...hookWarnings,
    ],
  };
}

/**
 * Checks, tests and compiles the project as it would be. Only then are the files written, all or none, and the new
 * script served. Each edit is of another file.
 */
export async function save(live: LiveProject, edits: Edit[], note: Note) {
  const { dir } = live.current.project;
  await live.catchUp();
  try {
    return await live.inTurn((prepare) =>
      withLock(dir, (failure) => saveUnderLock(live, prepare, edits, note, failure)),
    );
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (syscall || code === "ELOCKED")
      throw new Refused(503, `The project's files cannot be written now (${code})`);
    throw error;
  }
}
