/** Past this many events a commit gains nothing from being larger, and its callers wait longer. */
const MAX_PER_COMMIT = 10_000;
/** Bounds memory while the database is slow or gone. */
const MAX_WAITING = 50_000;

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
  let queued = 0;
  const running = new Set<Promise<void>>();
  let active = 0;
  let isGathering = false;

  /** Lets earlier answers go out, and requests join for as long as more keep coming. It never waits on a clock. */
  async function gather() {
    isGathering = true;
    for (let [seen, turns] = [0, 0]; queue.length > seen && turns < MAX_TURNS; turns++) {
      seen = queue.length;
      await new Promise(setImmediate);
    }
    isGathering = false;
  }

  async function run() {
    // One writer gathers at a time, or two would split a group between them.
    while (queue.length && !isGathering) {
      await gather();
      if (!queue.length) break;
      let [count, size] = [0, 0];
      while (count < queue.length && size < MAX_PER_COMMIT) size += (queue[count++] as Waiting<Job>).size;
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
    active--;
  }

  return {
    add: (job: Job, size: number) =>
      new Promise<void>((resolve, reject) => {
        if (queued + size > MAX_WAITING) throw new Error("Too many events are waiting for the database");
        queued += size;
        queue.push({ job, size, resolve, reject });
        if (isGathering || active >= writers) return;
        active++;
        const writer = run().finally(() => running.delete(writer));
        running.add(writer);
      }),
    async drain() {
      while (running.size) await Promise.all(running);
    },
  };
}
