import type { Seen } from "../core/conditions/visit.ts";
import { CommandError } from "../core/runtime/commands.ts";
import type { ServerOptions } from "../core/runtime/options.ts";
import type { StickyStore } from "./sticky-store.ts";

/** What is known of one visitor, and how to add to it. */
export interface Memory {
  stored: Seen | null | undefined;
  save(seen: Seen): unknown;
}

/** A visitor's QA selections are kept apart from their real ones. No id holds a line break. */
const keyOf = (vid: string, { qa }: ServerOptions) => (qa ? `qa\n${vid}` : vid);

/** Deciding is synchronous. These are the two ways to give it a visitor's memory from a sticky store. */
export function memoriesIn(store: StickyStore) {
  const lastTurns = new Map<string, Promise<unknown>>();

  /** For a store that answers at once. */
  function recall(vid: string, visitor: ServerOptions): Memory {
    const key = keyOf(vid, visitor);
    const stored = vid ? store.get(key) : undefined;
    if (stored instanceof Promise) {
      // Nothing will wait for it, and an unhandled rejection ends a Node process.
      stored.catch(() => {});
      throw new CommandError("This sticky store returns promises: call execAsync or evalFeatureAsync");
    }
    return { stored, save: (seen) => store.set(key, seen) };
  }

  /** For any store. Calls for one visitor take turns, or each would find no selection and report its own. */
  async function inTurn<Result>(vid: string, visitor: ServerOptions, work: (memory: Memory) => Result) {
    const key = keyOf(vid, visitor);

    async function takeTurn() {
      const stored = vid ? await store.get(key) : undefined;
      const memory: Memory = {
        stored,
        save(seen) {
          memory.stored = seen;
        },
      };
      const result = work(memory);
      if (memory.stored && memory.stored !== stored) await store.set(key, memory.stored);
      return result;
    }

    const previous = lastTurns.get(key) ?? Promise.resolve();
    const turn = previous.then(takeTurn, takeTurn);
    lastTurns.set(key, turn);
    try {
      return await turn;
    } finally {
      if (lastTurns.get(key) === turn) lastTurns.delete(key);
    }
  }

  return { recall, inTurn };
}
