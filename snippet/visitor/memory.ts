import type { Seen } from "../../src/core/conditions/visit.ts";
import { findSharedId } from "./shared-id.ts";
import { CONSENT, hasSelection, ID_COOKIE, readState, validId, writeState } from "./state.ts";
import { readCookie, readStored, writeCookie, writeStored } from "./storage.ts";

const PUBLIC_KEY = "waxwing_state";
/** A preview must leave the visitor's real selections untouched. */
const KEY = WITH.qa ? "waxwing_state_qa" : PUBLIC_KEY;
/** This script wrote the id cookie, and has remembered all that happened since. */
const OWN = "+own";

let seen: Seen = {};
let id: string | undefined;
/** What the visitor brought from the page before. It outranks what is stored, until it is stored itself. */
let brought: Seen | undefined;
/** The id cookie names someone else, and must give way. */
let isIdReplaced: boolean | undefined;
let staysApart: boolean | undefined;

export const randomId = () => crypto.getRandomValues(new Uint32Array(3)).join("x");

/** Safari ends a script's cookie a day after an ad click, and leaves localStorage. https://webkit.org/blog/8828/ */
const storedId = () =>
  [readCookie(ID_COOKIE), ...readState(PUBLIC_KEY).map((state) => state?.id)].find(validId);

const findSharedOrStoredId = () => {
  const found = findSharedId(PUBLIC_KEY);
  isIdReplaced = found._isNewlyShared;
  staysApart = found._staysApart;
  return found._id || storedId();
};

const findId = WITH.cookieDomain ? findSharedOrStoredId : storedId;

export const visitorId = (): string => {
  id ||= findId() || randomId();
  return id;
};

const readInto = (target: Seen, key: string) => {
  for (const state of readState(key))
    if (state?.v === 1 && state.id === visitorId()) Object.assign(target, state.seen);
  return target;
};

/** Reads storage every time, since another tab may have written. */
export const recall = (): Seen =>
  WITH.travel ? Object.assign(readInto(seen, KEY), brought) : readInto(seen, KEY);

/** For the QA build: what the public script remembers. */
export const recallPublic = () => readInto({}, PUBLIC_KEY);

export const remember = (key: string, value: string | number) => {
  recall()[key] = value;
  const state = { v: 1, id: visitorId(), seen };
  if (WITH.cookieDomain && staysApart) writeStored(KEY, state);
  else writeState(KEY, state);
  if (WITH.travel) brought = undefined;
};

/** Writes our own cookie anew, so that it lasts. Any other may be the server's, which Safari keeps longer. */
export const keepVisitorId = () => {
  // While this page waited for consent, another tab may have got it and stored an id of its own.
  if (WITH.consentRequired && !isIdReplaced) id = findId() || id;
  if (WITH.cookieDomain && staysApart) return;
  const mustReplace = (WITH.cookieDomain || WITH.travel) && isIdReplaced;
  if (validId(readCookie(ID_COOKIE)) && !recall()[OWN] && !mustReplace) return;
  writeCookie(ID_COOKIE, encodeURIComponent(visitorId()));
  // It is stored with the visit, which is the next thing to be remembered.
  seen[OWN] = 1;
};

/** Whether the visitor may have selections that are not remembered: the id outlived them, or they are on another domain. */
export const hasGaps = () => !WITH.qa && (WITH.links || !recall()[OWN]);

/** What another page of the site needs in order to know the visitor. */
export const toBring = (): Seen => ({ ...recall(), [OWN]: undefined });

/**
 * Continues as the visitor of the page before, unless only the id that this site has for them is in a test.
 * Returns whether it did.
 */
export const adopt = (theirId: string, theirs: Seen, isInTest: boolean) => {
  if (theirId !== visitorId()) {
    if (!validId(theirId) || (!isInTest && hasSelection(recall()))) return false;
    seen = { [CONSENT]: recall()[CONSENT] };
    id = theirId;
    isIdReplaced = !!storedId();
    staysApart = false;
  }
  brought = theirs;
  return true;
};

/** Ends this page's memory, and erases what is stored. */
export const forget = (keepsStored?: boolean) => {
  seen = {};
  if (WITH.travel) brought = undefined;
  if (WITH.cookieDomain && keepsStored) return;
  writeState(KEY);
  if (WITH.qa) writeState(PUBLIC_KEY);
  writeCookie(ID_COOKIE, "");
};

/** Whether the visitor is still known to storage. A refusal on another subdomain removes only the cookies. */
export const isStored = () =>
  (WITH.cookieDomain ? readCookie(PUBLIC_KEY) : readStored(PUBLIC_KEY)) || readCookie(ID_COOKIE);
