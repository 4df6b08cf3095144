import { FIRST_SEEN, type Seen } from "../core/conditions/visit.ts";
import { demand } from "../core/runtime/commands.ts";
import { exec } from "../core/runtime/exec.ts";
import { remoteSession, type ServerOptions, visitorIdOf } from "../core/runtime/options.ts";
import type { Command, ExecResult } from "../core/runtime/types.ts";
import { isWebAddress } from "../core/web-address.ts";
import type { Project } from "../project/project.ts";
import { createSender } from "./sender.ts";
import { loadDefinitions, type SourceOptions } from "./source.ts";

/** Keeps what each visitor was given. A `Map` will do; the values are flat JSON. */
export interface StickyStore {
  get(key: string): Seen | null | undefined | Promise<Seen | null | undefined>;
  set(key: string, seen: Seen): unknown;
}

export interface ClientOptions extends SourceOptions {
  /** Default: the server's `/events`, or the project's endpoint. `false` sends nothing. */
  endpoint?: string | false;
  /** Default: the latest 100,000 visitors, in memory. */
  stickyStore?: StickyStore;
  /** Called once per new selection, for your own analytics. */
  onSelection?(selection: { vid: string; agent: string; choice: string; policy: string }): void;
  /** Hears of failed refreshes and deliveries, and of errors in `onSelection`. Default: a warning. */
  onError?(error: Error): void;
  flushMs?: number;
  /** How often definitions are fetched from `url`. 0 is never. */
  refreshMs?: number;
  maxQueued?: number;
}

export interface Client {
  /** Decides with no network call. Throws a `CommandError`, and records nothing, for a bad command. */
  exec(commands: Command[], visitor: ServerOptions): ExecResult;
  /** The same for a sticky store that returns promises. Calls for one visitor take turns. */
  execAsync(commands: Command[], visitor: ServerOptions): Promise<ExecResult>;
  /** Loads the definitions again. If that fails it rejects, and the last good ones stay. */
  refresh(): Promise<void>;
  /** Resolves once every event is delivered. Rejects after three tries; the events stay queued. */
  flush(): Promise<void>;
  /** Stops the timers and flushes. */
  close(): Promise<void>;
}

const MOST_REMEMBERED = 100_000;

/** Two generations make forgetting the oldest visitors cost nothing per call. */
function memoryStore(): StickyStore {
  let [recent, older] = [new Map<string, Seen>(), new Map<string, Seen>()];
  const set = (key: string, seen: Seen) => {
    if (recent.size >= MOST_REMEMBERED) [recent, older] = [new Map(), recent];
    recent.set(key, seen);
    return seen;
  };
  return {
    set,
    get: (key) => recent.get(key) ?? (older.has(key) ? set(key, older.get(key) as Seen) : undefined),
  };
}

/**
 * A client that decides in this process, as the page and the REST route do.
 *
 * @example
 * const client = await createClient({ url: "https://ab.example.com", apiKey });
 * const { sels } = client.exec([{ a: "a-price" }], { vid, inputs: { plan: "pro" } });
 */
export async function createClient(
  source: ClientOptions | Project | string,
  more: ClientOptions = {},
): Promise<Client> {
  const options =
    typeof source === "string" || "settings" in source
      ? { project: source, ...more }
      : { ...source, ...more };
  const {
    stickyStore = memoryStore(),
    onSelection,
    flushMs = 1000,
    refreshMs = 30_000,
    maxQueued = 100_000,
  } = options;
  const onError = options.onError ?? ((error: Error) => process.emitWarning(`Waxwing: ${error.message}`));
  let loaded = await loadDefinitions(options);
  const endpoint =
    options.endpoint ??
    (options.url ? `${options.url.replace(/\/$/, "")}/events` : loaded.definitions.endpoint);
  if (endpoint && !isWebAddress(endpoint))
    throw new TypeError(`The endpoint "${endpoint}" is not a whole URL. Pass one as "endpoint".`);
  const sender = endpoint ? createSender({ endpoint, flushMs, maxQueued, onError }) : undefined;

  const refresh = async () => {
    loaded = await loadDefinitions(options, loaded);
  };
  const refresher =
    options.url && refreshMs ? setInterval(() => refresh().catch(onError), refreshMs).unref() : undefined;
  const keyOf = (vid: string, { qa }: ServerOptions) => (qa ? `qa\n${vid}` : vid);

  function run(
    commands: Command[],
    visitor: ServerOptions,
    vid: string,
    stored: Seen | null | undefined,
    save: (seen: Seen) => void,
  ) {
    const seen = stored ?? {};
    const session = remoteSession(loaded.runtime, vid, seen, visitor, (changes, observations) => {
      if (!stored && !session._ignored) changes[FIRST_SEEN] = Date.now();
      for (const _ in changes) {
        save(stored ? { ...stored, ...changes } : changes);
        break;
      }
      for (const [observation, traits] of observations) {
        sender?.add(vid, observation, visitor.qa, traits);
        try {
          if ("p" in observation)
            onSelection?.({ vid, agent: observation.a, choice: observation.c, policy: observation.p });
        } catch (error) {
          onError(error as Error);
        }
      }
    });
    session._visit.timezone ??= loaded.definitions.timezone;
    return exec(loaded.runtime, commands, session);
  }

  const turns = new Map<string, Promise<unknown>>();

  return {
    exec(commands, visitor) {
      const vid = visitorIdOf(visitor);
      const key = keyOf(vid, visitor);
      const stored = stickyStore.get(key);
      demand(!(stored instanceof Promise), "This sticky store returns promises: call execAsync");
      return run(commands, visitor, vid, stored as Seen | undefined, (seen) => stickyStore.set(key, seen));
    },

    async execAsync(commands, visitor) {
      const vid = visitorIdOf(visitor);
      const key = keyOf(vid, visitor);
      const take = async () => {
        let saved: unknown;
        const result = run(commands, visitor, vid, await stickyStore.get(key), (seen) => {
          saved = stickyStore.set(key, seen);
        });
        await saved;
        return result;
      };
      const turn = (turns.get(key) ?? Promise.resolve()).then(take, take);
      turns.set(key, turn);
      return turn.finally(() => turns.get(key) === turn && turns.delete(key));
    },

    refresh,
    flush: async () => sender?.flush(),

    async close() {
      clearInterval(refresher);
      sender?.stop();
      await sender?.flush();
    },
  };
}
