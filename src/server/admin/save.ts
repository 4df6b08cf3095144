import { mkdir, readFile, realpath, rm, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import type { BuildFailure } from "esbuild";
import { lock } from "proper-lockfile";
import { writeWhole } from "../../base/write-whole.ts";
import { revisionsOf } from "../../project/editing/revisions.ts";
import { nameInProject } from "../../project/files/project-file.ts";
import { validateChanges } from "../../project/hooks/validate.ts";
import { loadProject } from "../../project/load.ts";
import { ProjectError } from "../../project/problems.ts";
import type { Project } from "../../project/project.ts";
import { Refused } from "../http/failure.ts";
import type { LiveProject } from "../live/live-project.ts";
import type { Resource } from "./resources.ts";

const CANNOT_WRITE = ["EROFS", "EACCES", "EPERM", "ENOSPC", "ELOCKED"];

export interface Edit {
  open(): Promise<Resource>;
  /** Gives the new value, `undefined` to delete, or throws. It sees the resource as it is under the lock. */
  change(resource: Resource): Promise<{ value: unknown; verbatim?: string }>;
  comment: string;
  source: string;
}

/** Other processes may serve the same folder. */
export async function withLock<Result>(dir: string, work: () => Promise<Result>): Promise<Result> {
  const folder = join(dir, ".waxwing");
  await mkdir(folder, { recursive: true });
  const retries = { retries: 300, minTimeout: 50, maxTimeout: 100 };
  const release = await lock(folder, {
    lockfilePath: join(folder, "editing.lock"),
    retries,
    stale: 20_000,
    onCompromised() {},
  });
  return work().finally(() => release().catch(() => {}));
}

/** Keeps a state that was made by editing the file, so that it too can be compared and restored. */
export async function keepDiskState(dir: string, { id, file, text }: Resource) {
  const revisions = revisionsOf(dir, id);
  const latest = await revisions.latest();
  if (latest?.text === text) return;
  const time = await stat(join(dir, file)).then(
    ({ mtime }) => mtime,
    () => undefined,
  );
  await revisions.add({ comment: latest ? "Edited on disk" : "As first found", source: "disk", text }, time);
}

/** A link may lead anywhere, and nothing is written outside the project. */
async function writablePath(dir: string, file: string) {
  const root = await realpath(dir);
  const given = join(root, file);
  await mkdir(dirname(given), { recursive: true });
  const path = await realpath(given).catch(async () => join(await realpath(dirname(given)), basename(file)));
  if (!nameInProject(root, path))
    throw new Refused(422, `${file} is a link to a place outside the project, or in .waxwing`);
  return path;
}

function isExpress(agent: { diagram?: unknown; tags?: unknown }) {
  const tags: unknown[] = [agent.tags].flat();
  return (
    !!agent.diagram || tags.some((tag) => typeof tag === "string" && tag.trim().toLowerCase() === "c-wa")
  );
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

type Turn = Parameters<Parameters<LiveProject["inTurn"]>[0]>[0];

async function saveUnderLock({ dir, env }: Project, { prepare, publish }: Turn, edit: Edit) {
  const { open, change, comment, source } = edit;
  const before = await open();
  const { file, kind } = before;
  // Latin-1 maps bytes to characters one to one, so any change to the file shows, whatever its encoding.
  const readBytes = () => readFile(join(dir, file), "latin1").catch(() => undefined);
  const original = await readBytes();
  const { value, verbatim } = await change(before);
  checkModeIsKept(before, value);

  const text = before.fileWith(value, verbatim);
  const project = await loadProject(dir, { env, drafts: new Map([[file, text]]) });
  const hookWarnings = kind
    ? await validateChanges(project, async () => [
        { kind, file, text, earlier: before.text, revision: { comment, source } },
      ])
    : [];
  const release = await prepare(project).catch((error) => {
    throw explainBuildFailure(error, file);
  });

  const path = await writablePath(dir, file);
  // A text editor takes no lock.
  if ((await readBytes()) !== original)
    throw new Refused(409, `${file} was changed on disk meanwhile. Nothing was saved`);
  await keepDiskState(dir, before);
  if (text === undefined) await rm(join(dir, file));
  else await writeWhole(path, text);
  await publish(release);

  const after = await open();
  const revisions = revisionsOf(dir, after.id);
  const revision =
    after.text === before.text
      ? await revisions.latest()
      : await revisions.add({ comment, source, text: after.text });
  const warnings = [...project.warnings.filter((warning) => warning.file === file), ...hookWarnings];
  return { before, after, revision: revision?.number, warnings };
}

/** Checks, tests and compiles the project as it would be. Only then is the file written, and the new script served. */
export async function save(live: LiveProject, edit: Edit) {
  const { project } = live.current;
  try {
    return await live.inTurn((turn) => withLock(project.dir, () => saveUnderLock(project, turn, edit)));
  } catch (error) {
    const { code = "" } = error as NodeJS.ErrnoException;
    if (CANNOT_WRITE.includes(code))
      throw new Refused(503, `The project's files cannot be written now (${code})`);
    throw error;
  }
}
