import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Batch, Observation } from "../core/events.ts";

const MAX_BATCHES = 500;
const MAX_BYTES = 200_000;
const MAX_BACKOFF_MS = 60_000;
const REQUEST_MS = 10_000;

export interface SenderOptions {
  endpoint: string;
  flushMs: number;
  maxQueued: number;
  onError(error: Error): void;
}

type Waiting = Omit<Batch, "sent">;

/** Sends events in batches, and again with the same ids until the endpoint has them. */
export function createSender({ endpoint, flushMs, maxQueued, onError }: SenderOptions) {
  const queue: Waiting[] = [];
  const prefix = `${randomUUID()}-`;
  let count = 0;
  let dropped = 0;
  let failures = 0;
  let timer: NodeJS.Timeout | undefined;
  let sending: Promise<unknown> = Promise.resolve();

  async function sendSome() {
    const sent = Date.now();
    const parts: string[] = [];
    let bytes = 0;
    while (parts.length < Math.min(queue.length, MAX_BATCHES) && bytes < MAX_BYTES) {
      parts.push(JSON.stringify({ ...queue[parts.length], sent }));
      bytes += Buffer.byteLength(parts.at(-1) as string);
    }
    const response = await fetch(endpoint, {
      method: "POST",
      body: `[${parts}]`,
      signal: AbortSignal.timeout(REQUEST_MS),
    });
    const answer = await response.text();
    if (response.status === 429 || response.status >= 500)
      throw new Error(`${endpoint} answered ${response.status}`);
    queue.splice(0, parts.length);
    if (!response.ok)
      onError(new Error(`${endpoint} refused ${parts.length} events: ${answer.slice(0, 300)}`));
  }

  /** One request at a time keeps the queue's head ours until it is answered. */
  function drain() {
    const done = sending.then(async () => {
      if (dropped) onError(new Error(`${dropped} events were dropped, as ${maxQueued} were waiting already`));
      dropped = 0;
      while (queue.length) await sendSome();
      failures = 0;
    });
    sending = done.catch(() => failures++);
    return done;
  }

  function schedule(delayMs: number) {
    timer ??= setTimeout(async () => {
      await drain().catch(onError);
      timer = undefined;
      if (queue.length) schedule(Math.min(flushMs * 2 ** failures, MAX_BACKOFF_MS));
    }, delayMs).unref();
  }

  return {
    add(vid: string, observation: Observation, qa?: boolean, traits?: string[]) {
      if (queue.length >= maxQueued) dropped++;
      else
        queue.push({
          v: 1,
          vid,
          qa,
          traits,
          events: [{ id: prefix + count++, ts: Date.now(), ...observation }],
        });
      schedule(flushMs);
    },

    async flush() {
      for (const pauseMs of [250, 1000]) {
        if (
          await drain().then(
            () => true,
            () => false,
          )
        )
          return;
        await sleep(pauseMs);
      }
      await drain();
    },

    stop: () => clearTimeout(timer),
  };
}
