import { setTimeout as sleep } from "node:timers/promises";
import { MINUTE_MS } from "../../base/time.ts";
import { Refused } from "../http/failure.ts";
import { windowCounter } from "../http/window-counter.ts";
import type { Log } from "../monitoring/log.ts";
import { digest, isShort } from "./keys.ts";

const WINDOW_MS = 5 * MINUTE_MS;
const MAX_GUESSES = 10;
const PACE_MS = 500;
const MAX_WAIT_MS = 5000;

const tooMany = () =>
  new Refused(429, "Too many wrong keys came from this address. Try again in a few minutes");

/**
 * Slows those who try one key after another. A long key that is right is never held up: it cannot be guessed, and
 * behind a proxy the guesser's address may be the operator's too.
 */
export function createGuessGuard(log: Log) {
  const guesses = windowCounter(WINDOW_MS);
  const repeats = windowCounter(WINDOW_MS);
  let nextTurn = 0;

  return {
    /** Call it before a key is compared, so that a right guess is no faster than a wrong one. */
    pace(client: string, key: string): Promise<void> | undefined {
      if (!isShort(key) || guesses.count(client) < MAX_GUESSES) return undefined;
      const wait = Math.max(0, nextTurn - performance.now()) + PACE_MS;
      if (wait > MAX_WAIT_MS) throw tooMany();
      nextTurn = performance.now() + wait;
      return sleep(wait);
    },

    /** Throws if the client has guessed too often. A server that keeps sending one outdated key is not guessing. */
    noteWrong(client: string, key: string, route: string) {
      if (guesses.count(client) > MAX_GUESSES) throw tooMany();
      if (repeats.add(`${client} ${digest(key).toString("base64")}`) > 1) return;
      const count = guesses.add(client);
      const isOver = count > MAX_GUESSES;
      log.warn(
        { route },
        isOver
          ? `One client has sent ${count} wrong keys, and is being slowed.`
          : "A request had a wrong key.",
      );
      if (isOver) throw tooMany();
    },
  };
}

export type GuessGuard = ReturnType<typeof createGuessGuard>;
