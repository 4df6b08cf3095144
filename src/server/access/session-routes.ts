import type { HttpBindings } from "@hono/node-server";
import { Hono, type MiddlewareHandler } from "hono";
import { deleteCookie, setCookie } from "hono/cookie";
import { limitBody } from "../http/body-limit.ts";
import { clientOf } from "../http/client-address.ts";
import { failure, success } from "../http/failure.ts";
import { windowCounter } from "../http/window-counter.ts";
import type { Services } from "../services.ts";
import { randomToken, roleOf } from "./keys.ts";
import { SESSION_SECONDS } from "./session-keeper.ts";
import { isForeign, passesCsrf, SESSION_COOKIE, type Session, sessionFor, sessionOf } from "./sessions.ts";

const MAX_ATTEMPTS = 10;
const ATTEMPTS_MS = 5 * 60_000;
const MAX_SIGN_IN_BYTES = 4096;

/** Refuses nothing: a body without a key is a failed attempt like any other, and counts as one. */
const keyInBody: MiddlewareHandler<
  { Bindings: HttpBindings },
  string,
  { in: { json: { key: string } }; out: { json: { key?: string } } }
> = async (c, next) => {
  const body = await c.req.json().catch(() => undefined);
  c.req.addValidatedData("json", { key: typeof body?.key === "string" ? body.key : undefined });
  await next();
};

/** Signing in to the dashboard, and out. */
export function sessionRoutes(services: Services) {
  const { sessions, keys, limits, live, log } = services;
  const attempts = windowCounter(ATTEMPTS_MS);
  const describe = ({ role, csrf }: Session) => ({
    role,
    csrf,
    account: live.current.project.settings.account,
  });

  return new Hono<{ Bindings: HttpBindings }>()
    .use(async (c, next) => {
      c.header("Cache-Control", "no-store");
      await next();
    })
    .get("/", async (c) => {
      const session = await sessionOf(c, services);
      return success(c, session ? describe(session) : null);
    })
    .post("/", limitBody(MAX_SIGN_IN_BYTES), keyInBody, async (c) => {
      // A form on another site cannot send this type.
      if (isForeign(c) || !c.req.header("content-type")?.startsWith("application/json"))
        return failure(c, 403, "Sign in from the dashboard");
      const client = clientOf(c.env.incoming, limits.trustProxy);
      if (attempts.add(client) > MAX_ATTEMPTS) {
        c.header("Retry-After", attempts.secondsLeft());
        return failure(c, 429, `Too many attempts. Try again in ${attempts.secondsLeft()} seconds`);
      }
      const { key } = c.req.valid("json");
      const role = key === undefined ? undefined : roleOf(keys, key.trim());
      if (!role || role === "api") {
        log.warn({}, "A sign-in failed.");
        return failure(c, 401, "This is neither the admin key nor the read-only key");
      }
      // Only failures count against the limit.
      attempts.add(client, -1);
      const token = randomToken();
      const session = sessionFor(services, role, token);
      await sessions.start(session.note);
      const secure =
        !!c.req.header("origin")?.startsWith("https:") || c.req.header("x-forwarded-proto") === "https";
      setCookie(c, SESSION_COOKIE, `${role}.${token}`, {
        httpOnly: true,
        sameSite: "Strict",
        secure,
        maxAge: SESSION_SECONDS,
      });
      return success(c, describe(session));
    })
    .delete("/", async (c) => {
      const session = await sessionOf(c, services);
      if (session && !passesCsrf(c, session)) return failure(c, 403, "Sign out from the dashboard");
      if (session) await sessions.end(session.note);
      deleteCookie(c, SESSION_COOKIE);
      return success(c, null);
    });
}
