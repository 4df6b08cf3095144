import type { Batch, Observation } from "../core/events.ts";
import { inBackground, type Timer } from "./platform.ts";

const MAX_BATCHES = 500;
const MAX_BYTES = 200_000;
const MAX_BACKOFF_MS = 60_000;
const REQUEST_MS = 10_000;
/** Goals that were left out wait beside the other events, in room of their own: this share of `maxQueued`. */
const LEFT_OUT_SHARE = 0.1;
/** `flush` tries once more after each of these. */
const FLUSH_PAUSES_MS = [250, 1000];

export interface SenderOptions {
  endpoint: string;
  flushMs: number;
  maxQueued: number;
  onError(error: Error): void;
}

type Waiting = Omit<Batch, "sent">;

const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

/** Not `crypto.randomUUID`, which a page that is served over plain HTTP does not have. */
function randomId() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** The JSON of as many batches from the head of the queue as go in one request. */
function nextRequest(queue: Waiting[], maxBatches: number): string[] {
  const sent = Date.now();
  const encoder = new TextEncoder();
  const batches: string[] = [];
  let bytes = 0;
  for (const waiting of queue) {
    const batch = JSON.stringify({ ...waiting, sent });
    batches.push(batch);
    bytes += encoder.encode(batch).length;
    if (batches.length >= maxBatches || bytes >= MAX_BYTES) break;
  }
  return batches;
}

/** Sends events in batches, and again with the same ids until the endpoint has them. */
export function createSender({ endpoint, flushMs, maxQueued, onError }: SenderOptions) {
  const queue: Waiting[] = [];
  const senderId = randomId();
  let eventCount = 0;
  let dropped = 0;
  let queuedLeftOut = 0;
  let droppedLeftOut = 0;
  let failures = 0;
  let maxBatches = MAX_BATCHES;
  let timer: Timer | undefined;
  let sending: Promise<unknown> = Promise.resolve();

  async function sendSome() {
    const batches = nextRequest(queue, maxBatches);
    const response = await fetch(endpoint, {
      method: "POST",
      body: `[${batches.join(",")}]`,
      signal: AbortSignal.timeout(REQUEST_MS),
    });
    const answer = await response.text();
    // A request with more events than the server's limit for a minute would be refused for ever.
    if (response.status === 429) maxBatches = Math.ceil(batches.length / 2);
    else if (response.ok) maxBatches = Math.min(2 * maxBatches, MAX_BATCHES);
    const isWorthRetrying = response.status === 429 || response.status >= 500;
    if (isWorthRetrying) throw new Error(`${endpoint} answered ${response.status}`);
    queuedLeftOut -= queue.splice(0, batches.length).filter(({ leftOut }) => leftOut).length;
    if (!response.ok)
      onError(new Error(`${endpoint} refused ${batches.length} events: ${answer.slice(0, 300)}`));
  }

  /** Sends until the queue is empty. Calls take turns, or two would send and remove the same batches. */
  function drain() {
    const done = sending.then(async () => {
      if (dropped) onError(new Error(`${dropped} events were dropped, as ${maxQueued} were waiting already`));
      if (droppedLeftOut)
        onError(
          new Error(
            `${droppedLeftOut} goals past their limit or range were dropped, as too many were waiting`,
          ),
        );
      dropped = 0;
      droppedLeftOut = 0;
      while (queue.length) await sendSome();
      failures = 0;
    });
    sending = done.catch(() => failures++);
    return done;
  }

  async function drainOrBackOff() {
    await drain().catch(onError);
    timer = undefined;
    if (queue.length) schedule(Math.min(flushMs * 2 ** failures, MAX_BACKOFF_MS));
  }

  function schedule(delayMs: number) {
    timer ??= inBackground(setTimeout(drainOrBackOff, delayMs));
  }

  const stamp = (observation: Observation) => ({
    id: `${senderId}-${eventCount++}`,
    ts: Date.now(),
    ...observation,
  });

  function addLeftOut(vid: string, observation: Observation, qa?: boolean) {
    if (queuedLeftOut >= maxQueued * LEFT_OUT_SHARE) droppedLeftOut++;
    else {
      queuedLeftOut++;
      queue.push({ v: 1, vid, qa, events: [], leftOut: [stamp(observation)] });
    }
  }

  return {
    add(vid: string, observation: Observation, qa?: boolean, traits?: string[]) {
      if ("left" in observation) addLeftOut(vid, observation, qa);
      else if (queue.length - queuedLeftOut >= maxQueued) dropped++;
      else queue.push({ v: 1, vid, qa, traits, events: [stamp(observation)] });
      schedule(flushMs);
    },

    async flush() {
      for (const pauseMs of FLUSH_PAUSES_MS) {
        try {
          return await drain();
        } catch {
          await sleep(pauseMs);
        }
      }
      await drain();
    },

    stop: () => clearTimeout(timer),
  };
}
