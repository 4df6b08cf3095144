import { isDeepStrictEqual } from "node:util";
import type { CompileOptions } from "../../compile/compile.ts";
import { fingerprintOf } from "../../project/files/fingerprint.ts";
import { loadProject } from "../../project/load.ts";
import type { Project } from "../../project/project.ts";
import { type Learned, learn, withLearned } from "../../results/stats/learn.ts";
import { SplitHistory } from "../../results/stats/splits.ts";
import { StateHistory } from "../../results/stats/states.ts";
import type { Store } from "../../results/store/store.ts";
import { openLocator } from "../runtime/location.ts";
import { lazyFiles } from "./lazy-files.ts";
import { type Release, toRelease } from "./release.ts";

/** The project as the server has it now: the last state that built. */
export async function openLiveProject(first: Project, store: Store, options?: CompileOptions) {
  const { dir, env } = first;
  const history = await SplitHistory.load(store, first.agents);
  const states = await StateHistory.load(store, first.agents);
  const earlierFiles = lazyFiles(dir);
  let learned = await learn(first, store);
  let current = await toRelease(withLearned(first, learned), history, states, options);
  let failure: string | undefined;
  let fingerprint = "";
  let catchingUp: Promise<unknown> | undefined;
  let queue: Promise<unknown> = Promise.resolve();
  await earlierFiles.keep(current.assets);

  async function prepare(loaded: Project): Promise<Release> {
    const project = withLearned(loaded, learned);
    if (!isDeepStrictEqual(project, current.project)) return toRelease(project, history, states, options);
    return { ...current, locate: await openLocator(project) };
  }

  /** Returns whether anything changed. */
  async function publish(release: Release) {
    const previous = current;
    history.notice(release.project.agents);
    states.notice(release.project.agents);
    current = release;
    failure = undefined;
    if (release.assets === previous.assets) return false;
    await earlierFiles.keep([...previous.assets, ...release.assets]);
    return true;
  }

  /** Changes take turns, so that a slow build cannot replace a newer one. */
  function inTurn<Result>(
    work: (steps: { prepare: typeof prepare; publish: typeof publish }) => Promise<Result>,
  ) {
    const done = queue.then(() => work({ prepare, publish }));
    queue = done.catch(() => {});
    return done;
  }

  const reload = () =>
    inTurn(async () => {
      fingerprint = await fingerprintOf(dir);
      let release: Release;
      try {
        release = await prepare(await loadProject(dir, { env }));
      } catch (error) {
        failure = (error as Error).message;
        throw error;
      }
      return publish(release);
    });

  return {
    get current() {
      return current;
    },
    /** Why the files on disk are not what is served. */
    get failure() {
      return failure;
    },
    history,
    states,
    inTurn,
    asset: async (name: string) => current.assets.get(name) ?? earlierFiles.get(name),
    reload,
    /** Takes in a change on disk that the watcher has not yet reported, such as one by another process. */
    catchUp() {
      catchingUp ??= fingerprintOf(dir)
        // If the files are as last seen, a reload that has seen them may still be building.
        .then((onDisk) => (onDisk === fingerprint ? queue : reload()))
        .catch(() => {})
        .finally(() => {
          catchingUp = undefined;
        });
      return catchingUp;
    },
    setLearned: (next: Learned) =>
      inTurn(async () => {
        if (isDeepStrictEqual(next, learned)) return false;
        learned = next;
        return publish(await prepare(current.project));
      }),
  };
}

export type LiveProject = Awaited<ReturnType<typeof openLiveProject>>;
