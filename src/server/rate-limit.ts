import type { HttpBindings } from "@hono/node-server";
import type { MiddlewareHandler } from "hono";
import { failure } from "./failure.ts";

const WINDOW_MS = 60_000;

/** Allows each connecting address so many requests a minute. Addresses are held in memory for that minute only. */
export function rateLimit(perMinute: number): MiddlewareHandler<{ Bindings: HttpBindings }> {
  const counts = new Map<string | undefined, number>();
  let windowEnds = 0;
  return async (c, next) => {
    if (!perMinute) return next();
    const now = Date.now();
    if (now >= windowEnds) {
      counts.clear();
      windowEnds = now + WINDOW_MS;
    }
    const address = c.env?.incoming.socket.remoteAddress;
    const count = (counts.get(address) ?? 0) + 1;
    counts.set(address, count);
    if (count <= perMinute) return next();
    c.header("Retry-After", String(Math.ceil((windowEnds - now) / 1000)));
    c.header("Access-Control-Allow-Origin", "*");
    return failure(c, 429, `More than ${perMinute} requests in a minute`);
  };
}
