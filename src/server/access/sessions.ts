import { createHmac } from "node:crypto";
import type { Context } from "hono";
import { getCookie } from "hono/cookie";
import type { Services } from "../services.ts";
import { isSame, type Role } from "./keys.ts";

export const SESSION_COOKIE = "waxwing_session";

export interface Session {
  role: Role;
  csrf: string;
  /** The name of the note in the database that keeps the session alive. */
  note: string;
}

/** The database holds only a keyed digest: a copy of it opens nothing, and a new key ends every session. */
export function sessionFor({ keys }: Services, role: Role, token: string): Session {
  const derive = (use: string) => createHmac("sha256", keys[role]).update(`${use} ${token}`).digest("hex");
  return { role, csrf: derive("csrf"), note: `session ${derive("session")}` };
}

export async function sessionOf(c: Context, services: Services): Promise<Session | undefined> {
  const [role, token] = getCookie(c, SESSION_COOKIE)?.split(".") ?? [];
  if (!token || (role !== "admin" && role !== "read")) return undefined;
  const session = sessionFor(services, role, token);
  return (await services.sessions.isAlive(session.note)) ? session : undefined;
}

/** The tested site is often a sibling domain, which SameSite does not keep out. */
export const isForeign = (c: Context) =>
  ["cross-site", "same-site"].includes(c.req.header("sec-fetch-site") ?? "");

export const passesCsrf = (c: Context, { csrf }: Session) =>
  c.req.method === "GET" ||
  c.req.method === "HEAD" ||
  (!isForeign(c) && isSame(c.req.header("x-waxwing-csrf") ?? "", csrf));
