/** Past this many events a commit gains nothing from being larger, and its callers wait longer. */
const MAX_PER_COMMIT = 10_000;
/** Bounds memory while the database is slow or gone. */
const MAX_WAITING = 50_000;
/** How many turns of the event loop a writer waits, at most, for more jobs to join its commit. */
const MAX_TURNS = 10;

interface Waiting<Job> {
  job: Job;
  size: number;
  resolve(): void;
  reject(error: unknown): void;
}

/**
 * Gathers the jobs of concurrent callers into one commit, since a commit costs a disk flush whatever its
 * size. Each caller's promise settles with the commit that held its job.
 */
export function groupCommits<Job>(writers: number, commit: (jobs: Job[]) => Promise<void>) {
  const queue: Waiting<Job>[] = [];
  let queuedEvents = 0;
  const running = new Set<Promise<void>>();
  let activeWriters = 0;
  let isGathering = false;

  /**
   * Yields to the event loop for as long as each turn brings more jobs, so that the answers of the last commit go out
   * and requests that have already arrived join the next. It sets no timer, which would delay a lone request.
   */
  async function gather() {
    isGathering = true;
    let lengthBefore = 0;
    for (let turn = 0; turn < MAX_TURNS && queue.length > lengthBefore; turn++) {
      lengthBefore = queue.length;
      await new Promise(setImmediate);
    }
    isGathering = false;
  }

  function takeGroup(): Waiting<Job>[] {
    let jobs = 0;
    let events = 0;
    for (const { size } of queue) {
      if (events >= MAX_PER_COMMIT) break;
      jobs++;
      events += size;
    }
    queuedEvents -= events;
    return queue.splice(0, jobs);
  }

  async function run() {
    // One writer gathers at a time, or two would split a group between them.
    while (queue.length && !isGathering) {
      await gather();
      if (!queue.length) break;
      const group = takeGroup();
      try {
        await commit(group.map(({ job }) => job));
        for (const { resolve } of group) resolve();
      } catch (error) {
        // The queued jobs fail too. Otherwise each later group would wait for a timeout of its own, one after another.
        const failed = [...group, ...queue.splice(0)];
        queuedEvents = 0;
        for (const { reject } of failed) reject(error);
      }
    }
    activeWriters--;
  }

  return {
    add: (job: Job, size: number) =>
      new Promise<void>((resolve, reject) => {
        if (queuedEvents + size > MAX_WAITING)
          throw new Error("Too many events are waiting for the database");
        queuedEvents += size;
        queue.push({ job, size, resolve, reject });
        if (isGathering || activeWriters >= writers) return;
        activeWriters++;
        const writer = run().finally(() => running.delete(writer));
        running.add(writer);
      }),
    async drain() {
      while (running.size) await Promise.all(running);
    },
  };
}
