import { setTimeout as sleep } from "node:timers/promises";

const POLL_MS = 50;

async function poll<Answer>(
  timeoutMs: number,
  ask: () => Promise<Answer>,
  isFinal: (answer: Answer) => boolean,
) {
  const deadline = Date.now() + timeoutMs;
  for (;;) {
    const answer = await ask();
    if (isFinal(answer) || Date.now() > deadline) return answer;
    await sleep(POLL_MS);
  }
}

/** Asks until there is nothing left to wait for or the time is up, and returns what is left. */
export const waitOut = (timeoutMs: number, pending: () => Promise<string[]>) =>
  poll(timeoutMs, pending, (left) => left.length === 0);

/** Returns whether the condition came to hold in time. */
export const waitUntil = (timeoutMs: number, holds: () => Promise<boolean>) =>
  poll(timeoutMs, holds, (held) => held);
