import type { IncomingMessage } from "node:http";
import { isWebAddress } from "../../core/web-address.ts";
import { clientOf } from "../http/client-address.ts";
import { windowCounter } from "../http/window-counter.ts";
import type { Limits } from "../services.ts";

/** "https://*.example.com" stands for its subdomains. */
function isListed(origin: string, allowed: string) {
  const [start = "", end] = allowed.split("*");
  return end === undefined ? origin === start : origin.startsWith(start) && origin.endsWith(end);
}

/**
 * A sandboxed frame, such as Shopify's pixel, sends the origin "null", and so names its site in the query. Any
 * page could do that, which is why only the collector accepts it: its answers tell the sender nothing of a visitor.
 * https://html.spec.whatwg.org/multipage/browsers.html#sandboxed-origin-browsing-context-flag
 */
function originOf({ headers: { origin }, url = "" }: IncomingMessage) {
  if (origin !== "null") return origin;
  const query = /^\/events\/?\?(.*)/.exec(url)?.[1];
  const named = new URLSearchParams(query).get("origin") ?? "";
  return isWebAddress(named) ? new URL(named).origin : origin;
}

type Refusal = { body: { status: 403 | 429; err: string }; headers?: Record<string, string> };

export type Gate = (request: IncomingMessage) => Refusal | undefined;

/** Counts a request's events. A refused request uses up none of its client's share, so that a smaller one may pass. */
export type EventGate = (request: IncomingMessage, events: number) => Refusal | undefined;

export function createEventGate({ eventLimit, trustProxy }: Limits): EventGate {
  const sent = windowCounter(60_000);
  return (request, events) => {
    if (!eventLimit) return undefined;
    const client = clientOf(request, trustProxy);
    if (sent.count(client) + events <= eventLimit) return void sent.add(client, events);
    return {
      body: { status: 429, err: `More than ${eventLimit} events in a minute` },
      headers: { "Retry-After": sent.secondsLeft() },
    };
  };
}

/** Guards the routes that pages reach. The function returns a refusal, or nothing. */
export function createGate({ rateLimit, trustProxy, allowOrigin }: Limits): Gate {
  const requests = windowCounter(60_000);
  return (request) => {
    const origin = originOf(request);
    if (request.method !== "POST") return undefined;
    // Servers send no origin. The list keeps copies of the site out of the counts; it is no lock.
    if (origin && allowOrigin?.length && !allowOrigin.some((allowed) => isListed(origin, allowed)))
      return { body: { status: 403, err: "This origin may not send to this server" } };
    if (rateLimit && requests.add(clientOf(request, trustProxy)) > rateLimit)
      return {
        body: { status: 429, err: `More than ${rateLimit} requests in a minute` },
        headers: { "Retry-After": requests.secondsLeft() },
      };
  };
}
