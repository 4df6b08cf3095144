import { toTest } from "../core/conditions/evaluate.ts";
import { toTree } from "../core/conditions/parse.ts";
import { FIRST_SEEN, type Seen } from "../core/conditions/visit.ts";
import { flagApi } from "../core/flags/api.ts";
import { toResult } from "../core/flags/evaluate.ts";
import { flagVisitorId, remoteHost } from "../core/flags/remote-host.ts";
import type { ExperimentCallback, ExperimentOptions, FlagResult } from "../core/flags/types.ts";
import { demand } from "../core/runtime/commands.ts";
import { exec } from "../core/runtime/exec.ts";
import { remoteSession, type ServerOptions, visitorIdOf } from "../core/runtime/options.ts";
import type { Session } from "../core/runtime/types.ts";
import { isWebAddress } from "../core/web-address.ts";
import type { Project } from "../project/project.ts";
import type { Command, ExecResult, FlagKey, FlagMethods, FlagVisitor, VisitorOptions } from "./registered.ts";
import { createSender } from "./sender.ts";
import { loadDefinitions, type SourceOptions } from "./source.ts";
import { memoryStore, type StickyStore } from "./sticky-store.ts";

export interface ClientOptions extends SourceOptions, ExperimentOptions {
  /** Hears once of each visitor who is drawn into an experiment of a flag, or an inline one. */
  trackingCallback?: ExperimentCallback;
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

export interface Client extends FlagMethods {
  /** Decides with no network call. Throws a `CommandError`, and records nothing, for a bad command. */
  exec(commands: Command[], visitor: VisitorOptions): ExecResult;
  /** The same for a sticky store that returns promises. Calls for one visitor take turns. */
  execAsync(commands: Command[], visitor: VisitorOptions): Promise<ExecResult>;
  /** `evalFeature` for such a store. */
  evalFeatureAsync(key: FlagKey, visitor?: FlagVisitor, fallback?: unknown): Promise<FlagResult>;
  /** Loads the definitions again. If that fails it rejects, and the last good ones stay. */
  refresh(): Promise<void>;
  /** Resolves once every event is delivered. Rejects after three tries; the events stay queued. */
  flush(): Promise<void>;
  /** Stops the timers and flushes. */
  close(): Promise<void>;
}

interface Memory {
  stored: Seen | null | undefined;
  save(seen: Seen): unknown;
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

  function sessionOf(visitor: ServerOptions, vid: string, { stored, save }: Memory): Session {
    const session = remoteSession(loaded.runtime, vid, stored ?? {}, visitor, (changes, observations) => {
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
    return session;
  }

  function recall(vid: string, visitor: ServerOptions): Memory {
    const key = keyOf(vid, visitor);
    const stored = vid ? stickyStore.get(key) : undefined;
    if (stored instanceof Promise) stored.catch(() => {});
    demand(
      !(stored instanceof Promise),
      "This sticky store returns promises: call execAsync or evalFeatureAsync",
    );
    return { stored: stored as Memory["stored"], save: (seen) => stickyStore.set(key, seen) };
  }

  const turns = new Map<string, Promise<unknown>>();

  function inTurn<Result>(
    vid: string,
    visitor: ServerOptions,
    work: (memory: Memory) => Result,
  ): Promise<Result> {
    const key = keyOf(vid, visitor);
    const take = async () => {
      const stored = vid ? await stickyStore.get(key) : undefined;
      const memory: Memory = { stored, save: (seen) => Object.assign(memory, { stored: seen }) };
      const result = work(memory);
      if (memory.stored && memory.stored !== stored) await stickyStore.set(key, memory.stored);
      return result;
    };
    const turn = (turns.get(key) ?? Promise.resolve()).then(take, take);
    turns.set(key, turn);
    return turn.finally(() => turns.get(key) === turn && turns.delete(key));
  }

  const flags = flagApi<FlagVisitor & { memory?: Memory }>({
    ...options,
    onError: (error) => onError(error as Error),
    flags: () => loaded.runtime._flags ?? new Map(),
    compile: (condition) => toTest(toTree(condition, loaded.definitions)),
    hostOf(visitor) {
      const vid = flagVisitorId(visitor);
      return remoteHost(loaded.runtime, () =>
        sessionOf(visitor, vid, visitor.memory ?? recall(vid, visitor)),
      );
    },
  });

  return {
    ...(flags as FlagMethods),
    async evalFeatureAsync(key, visitor = {}, fallback) {
      try {
        return await inTurn(flagVisitorId(visitor), visitor, (memory) =>
          flags.evalFeature(key, { ...visitor, memory }, fallback),
        );
      } catch (error) {
        return toResult({
          value: fallback ?? null,
          source: "error",
          path: [],
          reason: (error as Error).message,
        });
      }
    },
    exec(commands, visitor) {
      const vid = visitorIdOf(visitor);
      return exec(loaded.runtime, commands, sessionOf(visitor, vid, recall(vid, visitor)));
    },
    async execAsync(commands, visitor) {
      const vid = visitorIdOf(visitor);
      return inTurn(vid, visitor, (memory) =>
        exec(loaded.runtime, commands, sessionOf(visitor, vid, memory)),
      );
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
