import { mkdir, readFile, realpath, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { BuildFailure } from "esbuild";
import { lock } from "proper-lockfile";
import { writeWhole } from "../../base/write-whole.ts";
import { revisionsOf } from "../../project/editing/revisions.ts";
import { nameInProject } from "../../project/files/project-file.ts";
import { validateChanges } from "../../project/hooks/validate.ts";
import { loadProject } from "../../project/load.ts";
import { ProjectError } from "../../project/problems.ts";
import { Refused } from "../http/failure.ts";
import type { LiveProject } from "../live/live-project.ts";
import type { Resource } from "./resources.ts";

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
  const path = await realpath(given).catch(async () =>
    join(await realpath(dirname(given)), file.split("/").at(-1) as string),
  );
  if (!nameInProject(root, path))
    throw new Refused(422, `${file} is a link to a place outside the project, or in .waxwing`);
  return path;
}

const isExpress = (value: unknown) =>
  !!(value as { diagram?: unknown } | undefined)?.diagram ||
  /"\s*c-wa\s*"/i.test(JSON.stringify((value as { tags?: unknown })?.tags ?? []));

/** Checks, tests and compiles the project as it would be. Only then is the file written, and the new script served. */
export function save(live: LiveProject, { open, change, comment, source }: Edit) {
  const { dir, env } = live.current.project;
  const attempt = () =>
    live.inTurn(({ prepare, publish }) =>
      withLock(dir, async () => {
        const before = await open();
        const { file, kind } = before;
        const onDisk = () => readFile(join(dir, file), "latin1").catch(() => undefined);
        const original = await onDisk();
        const { value, verbatim } = await change(before);
        if (kind === "agent" && value && before.value && isExpress(value) !== isExpress(before.value))
          throw new Refused(
            422,
            'An agent cannot change between Express and API mode: keep its "c-wa" tag and its diagram, or create another',
          );

        const text = before.fileWith(value, verbatim);
        const project = await loadProject(dir, { env, drafts: new Map([[file, text]]) });
        const lenient = kind
          ? await validateChanges(project, async () => [
              { kind, file, text, earlier: before.text, revision: { comment, source } },
            ])
          : [];
        const release = await prepare(project).catch((error: BuildFailure) => {
          throw error.errors
            ? new ProjectError(
                error.errors.map(({ text: message }) => ({ file, line: 1, column: 1, message })),
              )
            : error;
        });

        const path = await writablePath(dir, file);
        // A text editor takes no lock.
        if ((await onDisk()) !== original)
          throw new Refused(409, `${file} was changed on disk meanwhile. Nothing was saved`);
        await keepDiskState(dir, before);
        await (text === undefined ? rm(join(dir, file)) : writeWhole(path, text));
        await publish(release);
        const after = await open();
        const revisions = revisionsOf(dir, after.id);
        const revision =
          after.text === before.text
            ? await revisions.latest()
            : await revisions.add({ comment, source, text: after.text });
        return {
          before,
          after,
          revision: revision?.number,
          warnings: [...project.warnings.filter((warning) => warning.file === file), ...lenient],
        };
      }),
    );
  return attempt().catch((error: NodeJS.ErrnoException) => {
    throw /^E(ROFS|ACCES|PERM|NOSPC|LOCKED)$/.test(error.code ?? "")
      ? new Refused(503, `The project's files cannot be written now (${error.code})`)
      : error;
  });
}
