import type { Seen } from "../../src/core/conditions/visit.ts";
import { attempt } from "../attempt.ts";
import { toJson } from "../to-json.ts";
import { readCookie, readStored, writeCookie, writeStored } from "./storage.ts";

// Where what is known of a visitor is kept: in localStorage, and in a cookie if that refuses. With a cookie
// domain it is kept in both. Subdomains share only the cookie, and only localStorage outlasts Safari's limit on
// cookies that a script wrote. https://webkit.org/tracking-prevention/

export const ID_COOKIE = "waxwing_id";
export const CONSENT = "+consent";

/** Browsers drop a cookie over 4,096 bytes, in silence. https://www.rfc-editor.org/rfc/rfc6265#section-6.1 */
const MAX_COOKIE_BYTES = 3800;

export interface State {
  v?: number;
  id?: string;
  seen?: Seen;
  /** In localStorage: this is a copy of the cookie, and not from before the project had a cookie domain. */
  shared?: boolean;
}

/** The endpoint would refuse anything else, so such an id counts as missing. */
export const validId = (candidate: unknown) =>
  typeof candidate === "string" && /^[ -~\xa0-\uffff]{1,200}$/.test(candidate) ? candidate : undefined;

/** Only an agent's key is a bare code. */
export const hasSelection = (seen: Seen = {}) => Object.keys(seen).some((key) => /^[\w-]+$/.test(key));

/** What localStorage has, and what the cookie has. Reading cookies waits for the browser's process, so it is spared. */
export const readState = (key: string) => {
  const local = readStored(key);
  const needsCookie = WITH.cookieDomain || !local;
  return [local, needsCookie && attempt(() => JSON.parse(readCookie(key) || "null"))] as [State?, State?];
};

const encode = (state: State) => encodeURIComponent(toJson(state));

/** Keys are in the order in which they were first remembered, so the oldest go until the rest fit. */
const fitInCookie = (state: State) => {
  const fitted = { ...state, seen: { ...state.seen } };
  for (const key of Object.keys(fitted.seen))
    if (key !== CONSENT && encode(fitted).length > MAX_COOKIE_BYTES) delete fitted.seen[key];
  return fitted;
};

/** No state removes both copies. */
export const writeState = (key: string, state?: State) => {
  if (WITH.cookieDomain && state) {
    writeCookie(key, encode(fitInCookie(state)));
    // A refusal on another subdomain cannot reach this copy, so it has the consent only if no cookie can.
    const seen = readCookie(key) ? { ...state.seen, [CONSENT]: undefined } : state.seen;
    writeStored(key, { ...state, seen, shared: true });
    return;
  }
  if (state && writeStored(key, state)) return;
  // Also when localStorage is only full: its older state would be read in place of the cookie's.
  writeStored(key);
  writeCookie(key, state ? encodeURIComponent(toJson(state)) : "");
};
