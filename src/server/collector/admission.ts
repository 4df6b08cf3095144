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

/** Bounds the collector's memory: a burst waits unparsed, and past that it is turned away. */
export function createAdmission() {
  const queue: Waiting[] = [];
  let [admitted, waiting] = [0, 0];

  async function admit(size: number, work: () => Promise<void>) {
    const bytes = size + OVERHEAD_BYTES;
    if (queue.length || admitted >= MAX_ADMITTED_BYTES) {
      if (waiting + bytes > MAX_WAITING_BYTES)
        throw new Error("Too many events are waiting for the database");
      waiting += bytes;
      await new Promise<void>((enter, fail) => queue.push({ bytes, enter, fail }));
    } else admitted += bytes;

    try {
      await work();
    } catch (error) {
      // Each would otherwise wait out the same fault in turn.
      for (const { fail } of queue.splice(0)) fail(error);
      waiting = 0;
      throw error;
    } finally {
      admitted -= bytes;
      while (queue.length && admitted < MAX_ADMITTED_BYTES) {
        const next = queue.shift() as Waiting;
        waiting -= next.bytes;
        admitted += next.bytes;
        next.enter();
      }
    }
  }
  return admit;
}
