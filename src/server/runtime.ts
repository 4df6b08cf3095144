import { randomUUID } from "node:crypto";
import { type Context, Hono } from "hono";
import { cors } from "hono/cors";
import type { Seen } from "../core/conditions/visit.ts";
import { CommandError, checkCommands } from "../core/runtime/commands.ts";
import { exec, provisionalKey } from "../core/runtime/exec.ts";
import { remoteSession, type ServerOptions, visitorIdOf } from "../core/runtime/options.ts";
import type { ExecResult, Session } from "../core/runtime/types.ts";
import { PROVISIONAL, type StoredEvent } from "../store/store.ts";
import type { Services } from "./app.ts";
import { sendAsset } from "./assets.ts";
import { limitBody } from "./body-limit.ts";
import { failure } from "./failure.ts";
import { requireKey } from "./keys.ts";
import type { Release } from "./live-project.ts";
import { readRuntimeRequest } from "./runtime-request.ts";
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
export function runtimeRoutes({ live, store, keys, log }: Services) {
  async function run(c: Context) {
    const release = live.current;
    let result: ExecResult | undefined;
    try {
      const { commands, options } = await readRuntimeRequest(c, release);
      const vid = visitorIdOf(options);
      checkCommands(commands);
      await store.withVisitor(options.qa ? "qa" : "production", vid, (history) => {
        let events: StoredEvent[] = [];
        const session = remoteSession(
          release.runtime,
          vid,
          seenIn(history),
          options,
          (changes, observations) => {
            events = toEvents(release, vid, options, history, changes, observations);
          },
        );
        result = exec(release.runtime, commands, session);
        return events;
      });
    } catch (error) {
      if (error instanceof CommandError) return failure(c, 400, error.message);
      log(`Could not run commands: ${(error as Error).message}`);
      c.header("Retry-After", "5");
      return failure(c, 503, "The commands could not be stored; send them again");
    }
    return c.json({ status: 200, data: result });
  }

  return new Hono()
    .use(cors({ allowMethods: ["POST"], maxAge: 86_400 }), requireKey(keys.api))
    .use(async (c, next) =>
      c.req.param("account") === live.current.project.settings.account
        ? next()
        : failure(c, 404, "There is no such account"),
    )
    .get("/definitions", (c) => sendAsset(c, live.current.definitions, "private, no-cache"))
    .post("/agent-api/:target?", limitBody, run);
}
