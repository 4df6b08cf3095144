import { Hono } from "hono";
import { cors } from "hono/cors";
import { withId } from "../../core/flags/api.ts";
import { evaluate } from "../../core/flags/evaluate.ts";
import { flagVisitorId, passingSession, remoteHost } from "../../core/flags/remote-host.ts";
import { checkCommands } from "../../core/runtime/commands.ts";
import { exec } from "../../core/runtime/exec.ts";
import type { ServerOptions } from "../../core/runtime/options.ts";
import type { Session } from "../../core/runtime/types.ts";
import type { Store } from "../../results/store/store.ts";
import { type Env, forRuntime } from "../access/authorize.ts";
import type { EventGate, Gate } from "../access/gate.ts";
import { sendAsset } from "../http/assets.ts";
import { limitBody } from "../http/body-limit.ts";
import { success, Unavailable } from "../http/failure.ts";
import type { Release } from "../live/release.ts";
import type { Services } from "../services.ts";
import { readFlagRequest } from "./flag-request.ts";
import { readRuntimeRequest } from "./request.ts";
import { withStoredSession } from "./stored-session.ts";

/** Evaluates flags with what the database knows of the visitor, or without it if it cannot be asked. */
async function evaluateFlags(
  store: Store,
  release: Release,
  body: Record<string, unknown>,
  options: ServerOptions,
) {
  const { runtime } = release;
  const flags = runtime._flags ?? new Map();
  const { fallbacks, track, ...forced } = readFlagRequest(body, [...flags.keys()]);
  const evaluateAll = (open: () => Session) => {
    const host = withId(remoteHost(runtime, open));
    return Object.fromEntries(
      fallbacks.map(([key, fallback]) => [key, evaluate(flags, key, fallback, host, forced)]),
    );
  };
  // Made now, because that refuses bad options before anything waits for the database.
  const unstored = passingSession(runtime, options);
  const vid = flagVisitorId(options);
  if (vid) {
    try {
      const results = await withStoredSession(store, release, { ...options, vid }, (open) =>
        evaluateAll(track ? open : () => ({ ...open(), _commit() {} })),
      );
      return { flags: results, tracked: track };
    } catch (error) {
      // A flag may be a kill switch, which must work while the database is down.
      if (!(error instanceof Unavailable)) throw error;
    }
  }
  return { flags: evaluateAll(() => unstored), tracked: false };
}

/** The Runtime API, and the definitions that Node clients load. */
export function runtimeRoutes(services: Services, gate: Gate, eventGate: EventGate) {
  const { live, store, meters, limits } = services;

  return new Hono<Env>()
    .use(cors({ allowMethods: ["POST"], maxAge: 86_400 }))
    .use(async (c, next) => {
      const refusal = gate(c.env.incoming);
      return refusal ? c.json(refusal.body, refusal.body.status, refusal.headers) : next();
    })
    .use(forRuntime(services))
    .get("/definitions", (c) => sendAsset(c, live.current.definitions, "private, no-cache"))
    .post("/agent-api/:target?", limitBody(), async (c) => {
      const release = live.current;
      const { body, options } = await readRuntimeRequest(c, release, limits.trustProxy);
      const { commands } = body;
      checkCommands(commands);
      const refusal = eventGate(c.env.incoming, commands.length);
      if (refusal) return c.json(refusal.body, refusal.body.status, refusal.headers);
      const result = await withStoredSession(store, release, options, (open) =>
        exec(release.runtime, commands, open()),
      );
      for (const item of result.items) meters.call("g" in item ? "goals" : "decisions");
      return success(c, result);
    })
    .post("/flags", limitBody(), async (c) => {
      const release = live.current;
      const { body, options } = await readRuntimeRequest(c, release, limits.trustProxy);
      const result = await evaluateFlags(store, release, body, options);
      meters.call("decisions");
      return success(c, result);
    });
}
