import type { HttpBindings } from "@hono/node-server";
import type { Context, MiddlewareHandler } from "hono";
import { SIGNATURE_SECONDS, signatureOf } from "../../results/export/signed-url.ts";
import { clientOf } from "../http/client-address.ts";
import { Refused } from "../http/failure.ts";
import type { Services } from "../services.ts";
import { isSame, isShort, type Role, roleOf } from "./keys.ts";
import { passesCsrf, sessionOf } from "./sessions.ts";

export interface Env {
  Bindings: HttpBindings;
  Variables: { role: Role };
}

const keyIn = ({ req }: Context) =>
  req.query("apikey") ??
  req.header("x-conductrics-apikey") ??
  req.header("x-mpath-apikey") ??
  /^Bearer (.+)/i.exec(req.header("authorization") ?? "")?.[1];

/** The role whose key signed the address. */
function signerOf(c: Context<Env>, { keys, guesses, limits }: Services): Role {
  const [, target = "", signature = ""] = /^(.*)&sig=(\w+)$/.exec(c.env.incoming.url ?? "") ?? [];
  // Both keys are always tried, so that the time taken tells nothing.
  const [role] = (["admin", "read"] as const).filter((candidate) =>
    isSame(signature.toLowerCase(), signatureOf(target, keys[candidate])),
  );
  if (!role) {
    guesses.noteWrong(clientOf(c.env.incoming, limits.trustProxy), signature, c.req.routePath);
    throw new Refused(401, "The signature is wrong. It covers the path and the query, and comes last");
  }
  // A missing time gives NaN, which is not recent.
  const isRecent = Math.abs(Date.now() / 1000 - Number(c.req.query("time"))) <= SIGNATURE_SECONDS;
  if (!isRecent)
    throw new Refused(
      401,
      "The signed URL has expired: its time must be within five minutes of the server's",
    );
  return role;
}

async function identify(c: Context<Env>, services: Services, roles: Role[], signed?: boolean): Promise<Role> {
  const key = keyIn(c);
  if (key) {
    const client = clientOf(c.env.incoming, services.limits.trustProxy);
    // Awaited only if there is a wait, so that guesses which come together are still counted one by one.
    const turn = services.guesses.pace(client, key);
    if (turn) await turn;
    const role = roleOf(services.keys, key);
    if (!role) services.guesses.noteWrong(client, key, c.req.routePath);
    if (!role || !roles.includes(role)) throw new Refused(401, "The API key is wrong");
    return role;
  }
  if (signed && c.req.query("sig")) {
    // A signature tests a guess at the key that made it, so it is as slow as the shorter of those.
    const [shorter = ""] = [services.keys.admin, services.keys.read].filter(isShort);
    if (shorter) await services.guesses.pace(clientOf(c.env.incoming, services.limits.trustProxy), shorter);
    return signerOf(c, services);
  }
  const session = roles.includes("admin") ? await sessionOf(c, services) : undefined;
  if (!session) throw new Refused(401, "The API key is missing");
  if (!passesCsrf(c, session)) throw new Refused(403, "The request did not come from the dashboard");
  return session.role;
}

function checkAccount(c: Context, { live }: Services) {
  if (c.req.param("account") !== live.current.project.settings.account)
    throw new Refused(404, "There is no such account");
}

export const forRuntime =
  (services: Services): MiddlewareHandler<Env> =>
  async (c, next) => {
    await identify(c, services, ["api"]);
    checkAccount(c, services);
    await next();
  };

/** Lets in the admin and the read-only key, and their dashboard sessions. */
export const forReaders =
  (services: Services, { signed = false, account = true } = {}): MiddlewareHandler<Env> =>
  async (c, next) => {
    c.header("Cache-Control", "no-store");
    c.set("role", await identify(c, services, ["admin", "read"], signed));
    if (account) {
      checkAccount(c, services);
      services.meters.call("other");
    }
    await next();
  };

export function demandAdmin(c: Context<Env>) {
  if (c.get("role") !== "admin") throw new Refused(403, "The read-only key cannot do this");
}
