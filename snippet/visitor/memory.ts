import { attempt } from "../attempt.ts";
import { toJson } from "../to-json.ts";
import { readCookie, readStored, writeCookie, writeStored } from "./storage.ts";

const ID_COOKIE = "waxwing_id";
const PUBLIC_KEY = "waxwing_state";
/** A preview must leave the visitor's real selections untouched. */
const KEY = WITH.qa ? "waxwing_state_qa" : PUBLIC_KEY;
/** Browsers drop a cookie over 4,096 bytes, in silence. https://www.rfc-editor.org/rfc/rfc6265#section-6.1 */
const MAX_COOKIE_BYTES = 3800;

/** A choice by agent, a count by "agent goal", and consent. */
type Seen = Record<string, string | number | undefined>;

interface Stored {
  v?: number;
  id?: string;
  seen?: Seen;
}

let seen: Seen = {};
let id: string | undefined;

export const randomId = () =>
  crypto.getRandomValues(new Uint32Array(3)).reduce((text, part) => text + part.toString(36), "");

/** Subdomains share cookies but not localStorage, and a goal on one must credit a selection on another. */
const read = (key: string) =>
  (WITH.cookieDomain ? attempt(() => JSON.parse(readCookie(key) as string)) : readStored(key)) as
    | Stored
    | undefined;

const write = (state?: Stored) => {
  if (!WITH.cookieDomain) return writeStored(KEY, state);
  const encode = () => (state ? encodeURIComponent(toJson(state)) : "");
  // Keys are in the order in which they were first remembered, so the oldest go until the rest fit.
  for (const key of Object.keys(seen)) if (encode().length > MAX_COOKIE_BYTES) delete seen[key];
  return writeCookie(KEY, encode());
};

/** The endpoint would refuse anything else, so such a cookie counts as missing. */
const validId = (candidate: unknown) =>
  typeof candidate === "string" && /^[ -~\xa0-\uffff]{1,200}$/.test(candidate) ? candidate : undefined;

export const visitorId = (): string => {
  id ||= validId(readCookie(ID_COOKIE)) || randomId();
  return id;
};

/** A cookie that exists may be the server's, and is left alone. Returns false for a first visit. */
export const keepVisitorId = () => {
  if (validId(readCookie(ID_COOKIE))) return true;
  writeCookie(ID_COOKIE, encodeURIComponent(visitorId()));
  if (readCookie(ID_COOKIE)) return false;
  // Where cookies are blocked, every page would otherwise count as a new visitor.
  id = validId(read(KEY)?.id) || id;
  return true;
};

/** Reads storage every time, since another tab may have written. */
export const recall = (): Seen => {
  const stored = read(KEY);
  if (stored?.v === 1 && stored.id === visitorId()) Object.assign(seen, stored.seen);
  return seen;
};

/** For the QA build: what the public script remembers. */
export const recallPublic = (): Seen => {
  const stored = read(PUBLIC_KEY);
  return (stored?.id === visitorId() && stored.seen) || {};
};

export const remember = (key: string, value: string | number) => {
  recall()[key] = value;
  write({ v: 1, id: visitorId(), seen });
};

export const forget = () => {
  seen = {};
  write();
  if (WITH.qa && WITH.cookieDomain) writeCookie(PUBLIC_KEY, "");
  else if (WITH.qa) writeStored(PUBLIC_KEY);
  writeCookie(ID_COOKIE, "");
};
