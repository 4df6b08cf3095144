import { UserError } from "../../base/user-error.ts";
import { ProjectError } from "../../project/problems.ts";
import { Unsuitable } from "../../results/store/database.ts";
import { DAMAGED, databaseAt, defaultDatabase, prepareDatabase } from "../../results/store/open.ts";
import { sqlStore } from "../../results/store/sql-store.ts";
import type { Store } from "../../results/store/store.ts";
import { Unavailable } from "../http/failure.ts";
import type { Log } from "../monitoring/log.ts";

export interface LiveStore extends Store {
  /** Where it is, for a process that opens it too. */
  url: string;
  /** Whether it has been reached since the start. */
  isOpen(): boolean;
  /** If it was not reached at the start, `work` is done with it before anything else is. */
  onLateOpen(work: (store: Store) => Promise<unknown>): void;
}

/**
 * The server's store. Its failures can be told from our own mistakes, and are answered with 503. A database that
 * is down at the start is opened when it is next needed, so that it cannot keep the script from being served.
 */
export async function openLiveStore(dir: string, given: string | undefined, log: Log): Promise<LiveStore> {
  const url = given || defaultDatabase(dir);
  const database = await databaseAt(url, { impatient: true, onNotice: (message) => log.error({}, message) });
  const store = sqlStore(database);
  let isOpen = false;
  let opening: Promise<void> | undefined;
  let catchUp: ((store: Store) => Promise<unknown>) | undefined;

  async function tryToOpen() {
    if (await prepareDatabase(database)) log.warn({}, `Made a new, empty database at ${database.name}.`);
    await catchUp?.(store);
    if (catchUp) log.info({}, "The database can be reached now.");
    isOpen = true;
  }
  function open() {
    opening ??= tryToOpen().finally(() => {
      opening = undefined;
    });
    return opening;
  }

  await open().catch(async (error: Error) => {
    // A file that was named may be the wrong one. The project's own can only be damaged.
    const isDamaged = !given && DAMAGED.test((error.cause as NodeJS.ErrnoException | undefined)?.code ?? "");
    if (isDamaged || !(error instanceof Unsuitable))
      return log.error({}, `${error.message}\nThe script is served meanwhile, and tests can be stopped.`);
    await store.close().catch(() => {});
    throw new UserError(error.message);
  });

  const fail = (error: Error) =>
    error instanceof ProjectError
      ? Promise.reject(error)
      : Promise.reject(new Unavailable(error.message || String(error), { cause: error }));
  const watched = Object.entries(store).map(([name, method]) => [
    name,
    (...args: unknown[]) => {
      // Pages are read lazily, after other calls have shown that the database is open.
      const needsOpening = !isOpen && name !== "close" && !name.endsWith("Pages");
      const result = needsOpening ? open().then(() => method(...args)) : method(...args);
      return result instanceof Promise ? result.catch(fail) : result;
    },
  ]);
  return {
    ...(Object.fromEntries(watched) as Store),
    url,
    isOpen: () => isOpen,
    onLateOpen(work) {
      catchUp = work;
    },
  };
}
