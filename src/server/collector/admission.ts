/** Bodies that are being stored. As objects they take about ten times this. */
const MAX_ADMITTED_BYTES = 512 * 1024;
/** Bodies that wait for their turn, as bytes. */
const MAX_WAITING_BYTES = 32 * 1024 * 1024;
/** What a request costs to hold, however small its body. */
const OVERHEAD_BYTES = 1024;

interface Waiting {
  bytes: number;
  enter(): void;
  fail(error: unknown): void;
}

/**
 * Bounds the collector's memory. The function that it makes runs `work` on a body of `size` bytes: at once if
 * there is room, or else after earlier bodies are stored. It rejects when too many are waiting already.
 */
export function createAdmission() {
  const queue: Waiting[] = [];
  let admittedBytes = 0;
  let waitingBytes = 0;

  function waitForRoom(bytes: number) {
    if (waitingBytes + bytes > MAX_WAITING_BYTES)
      throw new Error("Too many events are waiting for the database");
    waitingBytes += bytes;
    return new Promise<void>((enter, fail) => queue.push({ bytes, enter, fail }));
  }

  function admitWaiting() {
    while (queue.length && admittedBytes < MAX_ADMITTED_BYTES) {
      const next = queue.shift() as Waiting;
      waitingBytes -= next.bytes;
      admittedBytes += next.bytes;
      next.enter();
    }
  }

  return async (size: number, work: () => Promise<void>) => {
    const bytes = size + OVERHEAD_BYTES;
    if (queue.length || admittedBytes >= MAX_ADMITTED_BYTES) await waitForRoom(bytes);
    else admittedBytes += bytes;

    try {
      await work();
    } catch (error) {
      // The database is failing. Left in the queue, each request would wait for a timeout of its own, one after another.
      for (const { fail } of queue.splice(0)) fail(error);
      waitingBytes = 0;
      throw error;
    } finally {
      admittedBytes -= bytes;
      admitWaiting();
    }
  };
}
