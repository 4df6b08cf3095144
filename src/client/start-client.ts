import { toTest } from "../core/conditions/evaluate.ts";
import { toTree } from "../core/conditions/parse.ts";
import { FIRST_SEEN } from "../core/conditions/visit.ts";
import type { Observation } from "../core/events.ts";
import { flagApi } from "../core/flags/api.ts";
import { toResult } from "../core/flags/evaluate.ts";
import { flagVisitorId, remoteHost } from "../core/flags/remote-host.ts";
import { toRuntime } from "../core/runtime/definitions.ts";
import { exec } from "../core/runtime/exec.ts";
import { remoteSession, type ServerOptions, visitorIdOf } from "../core/runtime/options.ts";
import type { Session } from "../core/runtime/types.ts";
import { isWebAddress } from "../core/web-address.ts";
import { type Memory, memoriesIn } from "./memories.ts";
import { inBackground, warn } from "./platform.ts";
import type { FlagMethods, FlagVisitor } from "./registered.ts";
import { createSender } from "./sender.ts";
import { addressOf, type Source } from "./source.ts";
import { memoryStore } from "./sticky-store.ts";
import type { Client, CommonOptions } from "./types.ts";

/** The client behind both "waxwing" and "waxwing/client", which differ only in the sources that they offer. */
export async function startClient(source: Source, options: CommonOptions): Promise<Client> {
  const {
    url,
    stickyStore = memoryStore(),
    onSelection,
    flushMs = 1000,
    refreshMs = 30_000,
    maxQueued = 100_000,
  } = options;
  const onError = options.onError ?? ((error: Error) => warn(`Waxwing: ${error.message}`));
  const { recall, inTurn } = memoriesIn(stickyStore);

  let definitions = await source();
  let runtime = toRuntime(definitions);

  const endpoint = options.endpoint ?? (url ? addressOf(url, "events") : definitions.endpoint);
  if (endpoint && !isWebAddress(endpoint))
    throw new TypeError(`The endpoint "${endpoint}" is not a whole URL. Pass one as "endpoint".`);
  const sender = endpoint ? createSender({ endpoint, flushMs, maxQueued, onError }) : undefined;

  const listeners = new Set<(flags: string[]) => void>();

  async function refresh() {
    const latest = await source();
    if (latest === definitions) return;
    // This comes first as it may throw, which must leave the last good definitions in place.
    runtime = toRuntime(latest);
    const earlier = definitions;
    definitions = latest;
    if (!listeners.size || JSON.stringify(earlier) === JSON.stringify(latest)) return;
    // Through audiences, prerequisites and experiments, a change elsewhere can alter any flag.
    const keys = new Set([...(earlier.flags ?? []), ...(latest.flags ?? [])].map(({ key }) => key));
    for (const listener of listeners) listener([...keys]);
  }
  const refresher =
    url && refreshMs ? inBackground(setInterval(() => refresh().catch(onError), refreshMs)) : undefined;

  function announce(vid: string, observation: Observation) {
    const isSelection = "p" in observation;
    if (!isSelection) return;
    try {
      onSelection?.({ vid, agent: observation.a, choice: observation.c, policy: observation.p });
    } catch (error) {
      onError(error as Error);
    }
  }

  function sessionOf(visitor: ServerOptions, vid: string, { stored, save }: Memory): Session {
    const session = remoteSession(runtime, vid, stored ?? {}, visitor, (changes, observations) => {
      if (!stored && !session._ignored) changes[FIRST_SEEN] = Date.now();
      if (Object.keys(changes).length) save(stored ? { ...stored, ...changes } : changes);
      for (const [observation, traits] of observations) {
        sender?.add(vid, observation, visitor.qa, traits);
        announce(vid, observation);
      }
    });
    session._visit.timezone ??= definitions.timezone;
    return session;
  }

  const flags = flagApi<FlagVisitor & { memory?: Memory }>({
    ...options,
    onError: (error) => onError(error as Error),
    flags: () => runtime._flags ?? new Map(),
    compile: (condition) => toTest(toTree(condition, definitions)),
    hostOf(visitor) {
      const vid = flagVisitorId(visitor);
      return remoteHost(runtime, () => sessionOf(visitor, vid, visitor.memory ?? recall(vid, visitor)));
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
        const reason = (error as Error).message;
        return toResult({ value: fallback ?? null, source: "error", path: [], reason });
      }
    },
    exec(commands, visitor) {
      const vid = visitorIdOf(visitor);
      return exec(runtime, commands, sessionOf(visitor, vid, recall(vid, visitor)));
    },
    async execAsync(commands, visitor) {
      const vid = visitorIdOf(visitor);
      return inTurn(vid, visitor, (memory) => exec(runtime, commands, sessionOf(visitor, vid, memory)));
    },
    refresh,
    onChange(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
    flush: async () => sender?.flush(),
    async close() {
      clearInterval(refresher);
      sender?.stop();
      await sender?.flush();
    },
  };
}
