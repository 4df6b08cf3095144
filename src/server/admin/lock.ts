import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import { lock } from "proper-lockfile";

async function takeLock(folder: string) {
  await mkdir(folder, { recursive: true });
  const options = { lockfilePath: join(folder, "editing.lock"), stale: 20_000, onCompromised() {} };
  // Only a lock that someone holds is worth waiting for. The library would wait as long for a full disk.
  return lock(folder, options).catch((error) => {
    if (error.code !== "ELOCKED") throw error;
    return lock(folder, { ...options, retries: { retries: 300, minTimeout: 50, maxTimeout: 100 } });
  });
}

/** Other processes may serve the same folder. If the lock cannot be had, `work` is told why, and decides. */
export async function withLock<Result>(
  dir: string,
  work: (failure?: Error) => Promise<Result>,
): Promise<Result> {
  const taken = await takeLock(join(dir, ".waxwing")).then(
    (release) => ({ release }),
    (failure: Error) => ({ failure }),
  );
  if ("failure" in taken) return work(taken.failure);
  return work().finally(() => taken.release().catch(() => {}));
}
