/** Past this many events a commit gains nothing from being larger, and its callers wait longer. */
const MOST_PER_COMMIT = 10_000;
/** Bounds memory while the database is slow or gone. */
const MOST_WAITING = 50_000;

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
export function groupCommits<Job>(commit: (jobs: Job[]) => Promise<void>) {
  const queue: Waiting<Job>[] = [];
  let queued = 0;
  let running: Promise<void> | undefined;

  async function run() {
    while (queue.length) {
      // Yielding lets the requests that are already readable join, and earlier answers go out.
      await new Promise(setImmediate);
      let [count, size] = [0, 0];
      while (count < queue.length && size < MOST_PER_COMMIT) size += (queue[count++] as Waiting<Job>).size;
      const group = queue.splice(0, count);
      queued -= size;
      try {
        await commit(group.map(({ job }) => job));
        for (const { resolve } of group) resolve();
      } catch (error) {
        // Those behind would each wait out the same fault.
        queued = 0;
        for (const { reject } of [...group, ...queue.splice(0)]) reject(error);
      }
    }
    running = undefined;
  }

  return {
    add: (job: Job, size: number) =>
      new Promise<void>((resolve, reject) => {
        if (queued + size > MOST_WAITING) throw new Error("Too many events are waiting for the database");
        queued += size;
        queue.push({ job, size, resolve, reject });
        running ??= run();
      }),
    drain: async () => running,
  };
}
