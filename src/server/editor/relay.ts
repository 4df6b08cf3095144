import { Refused } from "../http/failure.ts";

/** Short, as a server that is stopping waits for the requests that it holds. */
const HOLD_MS = 5000;
/** A channel ends this long after the dashboard last listened. Saving, or an upload, keeps it away for a while. */
const IDLE_MS = 60_000;
const MAX_CHANNELS = 100;
const MAX_WAITING = 4;

export interface Heard {
  question: { id: string };
  /** Of the page that asked. */
  origin: string;
}

interface Waiting extends Heard {
  isHeard?: boolean;
  settle(answer: unknown): void;
}

interface Channel {
  waiting: Set<Waiting>;
  /** For a question that is asked again, since its answer took longer than the hold. */
  lastAnswer?: { id: string };
  wake?(): void;
  expiry?: NodeJS.Timeout;
}

/** Gives `start` a function that ends the wait. After the hold, the result is `null`. */
function held<Result>(start: (settle: (result: Result) => void) => void) {
  let timer: NodeJS.Timeout;
  return new Promise<Result | null>((settle) => {
    timer = setTimeout(settle, HOLD_MS, null);
    start(settle);
  }).finally(() => clearTimeout(timer));
}

/**
 * Carries the visual editor's questions to the dashboard's tab, and the answers back, where the two windows cannot
 * reach each other. It decides nothing: a channel exists only while a signed-in dashboard listens on it.
 */
export function createRelay() {
  const channels = new Map<string, Channel>();

  function find(name: string) {
    const channel = channels.get(name);
    if (!channel) throw new Refused(404, "No dashboard listens on this channel");
    if (channel.waiting.size >= MAX_WAITING)
      throw new Refused(429, `${MAX_WAITING} questions are waiting already`);
    return channel;
  }

  return {
    /** Throws unless a question could be asked now. */
    check: (name: string) => void find(name),

    async ask(name: string, heard: Heard) {
      const channel = find(name);
      if (channel.lastAnswer?.id === heard.question.id) return channel.lastAnswer;
      const waiting: Waiting = { ...heard, settle() {} };
      return held((settle) => {
        channel.waiting.add(Object.assign(waiting, { settle }));
        channel.wake?.();
      }).finally(() => channel.waiting.delete(waiting));
    },

    async listen(name: string, answer?: { id: string }): Promise<Heard | null> {
      if (!channels.has(name) && channels.size >= MAX_CHANNELS)
        throw new Refused(429, `${MAX_CHANNELS} editors are open already`);
      const channel = channels.get(name) ?? { waiting: new Set<Waiting>() };
      channels.set(name, channel);
      clearTimeout(channel.expiry);
      channel.expiry = setTimeout(() => channels.delete(name), IDLE_MS).unref();
      channel.lastAnswer = answer ?? channel.lastAnswer;
      for (const waiting of channel.waiting) {
        if (waiting.question.id !== answer?.id) continue;
        channel.waiting.delete(waiting);
        waiting.settle(answer);
      }
      const unheard = () => [...channel.waiting].find(({ isHeard }) => !isHeard);
      if (!unheard())
        await held<void>((wake) => {
          channel.wake = wake;
        });
      const next = unheard();
      if (!next) return null;
      next.isHeard = true;
      return { question: next.question, origin: next.origin };
    },
  };
}

export type Relay = ReturnType<typeof createRelay>;
