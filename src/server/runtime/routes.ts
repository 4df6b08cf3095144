import { randomUUID } from "node:crypto";
import { Hono } from "hono";
import { cors } from "hono/cors";
import type { Seen } from "../../core/conditions/visit.ts";
import { withId } from "../../core/flags/api.ts";
import { evaluate } from "../../core/flags/evaluate.ts";
import { flagVisitorId, passingSession, remoteHost } from "../../core/flags/remote-host.ts";
import { checkCommands } from "../../core/runtime/commands.ts";
import { exec } from "../../core/runtime/exec.ts";
import { remoteSession, type ServerOptions, visitorIdOf } from "../../core/runtime/options.ts";
import { provisionalKey } from "../../core/runtime/select.ts";
import type { Session } from "../../core/runtime/types.ts";
import { PROVISIONAL, type StoredEvent } from "../../results/store/events.ts";
import { type Env, forRuntime } from "../access/authorize.ts";
import type { Gate } from "../access/gate.ts";
import { sendAsset } from "../http/assets.ts";
import { limitBody } from "../http/body-limit.ts";
import { success, Unavailable } from "../http/failure.ts";
import type { Release } from "../live/release.ts";
import type { Services } from "../services.ts";
import { readFlagRequest, readRuntimeRequest } from "./request.ts";
import { seenIn } from "./session-history.ts";

type Observations = Parameters<Session["_commit"]>[1];

/** Passes what was decided through the collector's own reader, so that both doors store alike. */
function toEvents(
  release: Release,
  vid: string,
  { qa }: ServerOptions,
  history: StoredEvent[],
  changes: Seen,
  observations: Observations,
): StoredEvent[] {
  const now = Date.now();
  // The latest selection is the sticky one, so each event must sort after those before it.
  let ts = history.reduce((latest, event) => Math.max(latest, event.ts + 1), now);
  const read = (observation: object, traits?: string[]) =>
    release.readBatches(
      { v: 1, vid, qa, traits, events: [{ id: randomUUID(), ts: ts++, ...observation }] },
      now,
    ).events;

  const provisional = Object.entries(changes).flatMap(([key, value]) => {
    const [c, p] = String(value).split(" ");
    const a = key.slice(provisionalKey("").length);
    return key === provisionalKey(a)
      ? read({ a, c, p }).map((event) => ({ ...event, policy: PROVISIONAL + p }))
      : [];
  });
  return [...provisional, ...observations.flatMap(([observation, traits]) => read(observation, traits))];
}

/** The Runtime API, and the definitions that Node clients load. */
export function runtimeRoutes(services: Services, gate: Gate) {
  const { live, store, meters } = services;

  /** Runs `work` for one visitor, and stores what its sessions commit. */
  async function withSession<Result>(
    release: Release,
    options: ServerOptions,
    work: (open: () => Session) => Result,
  ) {
    const vid = visitorIdOf(options);
    let result: Result | undefined;
    await store.withVisitor(options.qa ? "qa" : "production", vid, (stored) => {
      const history = [...stored];
      result = work(() =>
        remoteSession(release.runtime, vid, seenIn(history), options, (changes, observations) => {
          history.push(...toEvents(release, vid, options, history, changes, observations));
        }),
      );
      return history.slice(stored.length);
    });
    return result as Result;
  }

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
      const { body, options } = await readRuntimeRequest(c, release);
      const { commands } = body;
      checkCommands(commands);
      const result = await withSession(release, options, (open) => exec(release.runtime, commands, open()));
      for (const item of result.items) meters.call("g" in item ? "goals" : "decisions");
      return success(c, result);
    })
    .post("/flags", limitBody(), async (c) => {
      const release = live.current;
      const { runtime } = release;
      const { body, options } = await readRuntimeRequest(c, release);
      const { fallbacks, track, ...forced } = readFlagRequest(body, [...(runtime._flags?.keys() ?? [])]);
      const evaluateAll = (open: () => Session) => {
        const host = withId(remoteHost(runtime, open));
        return Object.fromEntries(
          fallbacks.map(([key, fallback]) => [
            key,
            evaluate(runtime._flags ?? new Map(), key, fallback, host, forced),
          ]),
        );
      };
      // This also refuses bad options, before anything waits for the database.
      const passing = passingSession(runtime, options);
      const vid = flagVisitorId(options);
      const remembering = (open: () => Session) =>
        evaluateAll(track ? open : () => ({ ...open(), _commit() {} }));
      // A kill switch must work while the database is down.
      const known =
        vid &&
        (await withSession(release, { ...options, vid }, remembering).catch((error) =>
          error instanceof Unavailable ? undefined : Promise.reject(error),
        ));
      meters.call("decisions");
      return success(c, { flags: known || evaluateAll(() => passing), tracked: track && !!known });
    });
}
