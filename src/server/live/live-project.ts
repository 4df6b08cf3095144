import { isDeepStrictEqual } from "node:util";
import { type Build, type CompileOptions, compile } from "../../compile/compile.ts";
import { fingerprintOf } from "../../project/files/fingerprint.ts";
import { writeGoodFiles } from "../../project/good-files.ts";
import { SETTINGS_FILE } from "../../project/load.ts";
import type { Project } from "../../project/project.ts";
import { describeSetAside, type Loaded, loadAround } from "../../project/set-aside.ts";
import { type Learned, learn, withLearned } from "../../results/stats/learn.ts";
import { SplitHistory } from "../../results/stats/splits.ts";
import { StateHistory } from "../../results/stats/states.ts";
import type { Store } from "../../results/store/store.ts";
import { type Locator, openLocator } from "../runtime/location.ts";
import { lazyFiles } from "./lazy-files.ts";
import { type Release, toRelease } from "./release.ts";

/** A location database that has gone missing is a mistake in the settings, and must not block every change. */
function locatorFor({ project, setAside }: Loaded, earlier?: Locator): Promise<Locator> {
  const opening = openLocator(project);
  if (!setAside.some(({ file }) => file === SETTINGS_FILE)) return opening;
  const geo = { ...project.settings.geo, database: undefined };
  return opening.catch(() => earlier ?? openLocator({ ...project, settings: { ...project.settings, geo } }));
}

/** The project as the server has it now: the last state that built. Without a `store`, call `restore` later. */
export async function openLiveProject(
  first: Loaded,
  store: Store | undefined,
  options?: CompileOptions,
  rebuild: (project: Project, options?: CompileOptions) => Promise<Build> = compile,
) {
  const { dir, env } = first.project;
  const history = new SplitHistory();
  const states = new StateHistory();
  const earlierFiles = lazyFiles(dir);
  let loaded = first;
  let failure: string | undefined;
  let fingerprint = "";
  let catchingUp: Promise<unknown> | undefined;
  let queue: Promise<unknown> = Promise.resolve();

  async function readDatabase(from: Store) {
    const [splits, stateRecords] = [await from.splits(), await from.states()];
    const weights = await learn(loaded.project, from);
    history.restore(splits);
    states.restore(stateRecords);
    return weights;
  }

  /** On a read-only or full disk, they last as long as the process. */
  const keepGoodFiles = () => writeGoodFiles(dir, loaded.good).catch(() => {});

  history.notice(first.project.agents);
  states.notice(first.project.agents);
  let learned = store ? await readDatabase(store) : {};
  const firstProject = withLearned(first.project, learned);
  let current = toRelease(firstProject, {
    history,
    states,
    build: await compile(firstProject, options),
    locate: await locatorFor(first),
  });

  async function keepFiles() {
    await earlierFiles.keep(current.assets);
    await keepGoodFiles();
  }
  await keepFiles();

  /** Builds a state of the project. The function that it returns serves it, and tells whether the script changed. */
  async function prepare(next: Loaded) {
    const project = withLearned(next.project, learned);
    const locate = await locatorFor(next, current.locate);
    const release: Release = isDeepStrictEqual(project, current.project)
      ? { ...current, locate }
      : toRelease(project, { history, states, locate, build: await rebuild(project, options) });

    return async function publish() {
      const previous = current;
      const hasNewFiles = !isDeepStrictEqual(next.good, loaded.good);
      history.notice(project.agents);
      states.notice(project.agents);
      current = release;
      loaded = next;
      failure = undefined;
      if (hasNewFiles) await keepGoodFiles();
      if (release.assets === previous.assets) return false;
      await earlierFiles.keep([...previous.assets, ...release.assets]);
      return true;
    };
  }

  /** Changes take turns, so that a slow build cannot replace a newer one. */
  function inTurn<Result>(work: (build: typeof prepare) => Promise<Result>) {
    const done = queue.then(() => work(prepare));
    queue = done.catch(() => {});
    return done;
  }

  const reload = () =>
    inTurn(async () => {
      fingerprint = await fingerprintOf(dir);
      try {
        const publish = await prepare(await loadAround(dir, env, loaded.good));
        return await publish();
      } catch (error) {
        failure = (error as Error).message;
        throw error;
      }
    });

  const setLearned = (next: Learned) =>
    inTurn(async () => {
      if (isDeepStrictEqual(next, learned)) return false;
      learned = next;
      return (await prepare(loaded))();
    });

  return {
    get current() {
      return current;
    },
    /** The files that `current` was made of, and those that are set aside. */
    get loaded() {
      return loaded;
    },
    /** Why the files on disk are not what is served. */
    get failure() {
      return failure ?? (describeSetAside(loaded.setAside) || undefined);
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
    setLearned,
    /** Takes in what a database knows of the agents' past, if it could not be reached at the start. */
    restore: async (from: Store) => setLearned(await readDatabase(from)),
    /** Writes what it keeps in .waxwing. */
    keepFiles,
  };
}

export type LiveProject = Awaited<ReturnType<typeof openLiveProject>>;
