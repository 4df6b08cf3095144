import { setTimeout as sleep } from "node:timers/promises";
import type { Store } from "../../results/store/store.ts";

/** Anyone may ask, so answers this fresh are shared, and asking cannot flood the database with writes. */
const FRESH_MS = 500;
/** A probe may fit where events do not, so their failure stands for this long, unless some are stored again. */
const FAILURE_STANDS_MS = 10_000;
/** What works without the database waits no longer for it than this. */
const PATIENCE_MS = 1500;

/** Rejects if the database is slow to answer, as one behind a broken network is. */
export function promptly<Result>(asked: Promise<Result>): Promise<Result> {
  const late = sleep(PATIENCE_MS, undefined, { ref: false }).then(() =>
    Promise.reject(new Error("No answer")),
  );
  return Promise.race([asked, late]);
}

/** Knows whether events can be stored. */
export function createVitals(store: Store) {
  let failedAt = -Infinity;
  let probe: { result: Promise<void>; endedAt: number } | undefined;

  return {
    noteWrite(isStored: boolean) {
      failedAt = isStored ? -Infinity : performance.now();
    },
    async isReady() {
      if (!probe || performance.now() - probe.endedAt > FRESH_MS) {
        const next = { result: store.probe(), endedAt: Infinity };
        next.result = next.result.finally(() => {
          next.endedAt = performance.now();
        });
        probe = next;
      }
      const isWritable = await probe.result.then(
        () => true,
        () => false,
      );
      return isWritable && performance.now() - failedAt > FAILURE_STANDS_MS;
    },
  };
}

export type Vitals = ReturnType<typeof createVitals>;
