import { isBot } from "../../src/core/bots.ts";
import { attempt } from "../attempt.ts";
import { outbox } from "../report/enqueue.ts";
import { forget, isStored, keepVisitorId, recall, recallPublic, remember } from "./memory.ts";
import { CONSENT } from "./state.ts";
import { writeStored } from "./storage.ts";

const MAX_HELD = 200;

/** The visitor objects to their data being sold or shared. https://w3c.github.io/gpc/ */
export const objectsToSharing = () => (navigator as { globalPrivacyControl?: boolean }).globalPrivacyControl;

const policyOfIgnored = () => {
  if (isBot(navigator.userAgent)) return "b";
  if (WITH.doNotTrack && navigator.doNotTrack === "1") return "x";
  if (WITH.privacyControl && objectsToSharing()) return "x";
};

/** A policy, for crawlers and Do Not Track. They see the control, and nothing is stored or sent for them. */
export const ignoredAs = WITH.qa ? undefined : policyOfIgnored();

export let hasConsent = !WITH.consentRequired;
/** A no, unlike no answer yet: what happens meanwhile is not kept for later. */
export let isRefused: boolean;

let isOutboxOpen: boolean;
let wasStored: boolean;
let held: (() => void)[] = [];

/**
 * Tasks that record what stays true while this document is open, such as the variation that is shown.
 * A refusal erases their work, so a yes after it runs them again.
 */
export const lasting = new Map<string, () => void>();

const refuse = (keepsStored?: boolean) => {
  hasConsent = isOutboxOpen = wasStored = false;
  isRefused = true;
  forget(keepsStored);
  outbox._close();
};

/**
 * Also notices a refusal in another tab, by the visitor having gone from storage.
 * A browser runs the scripts of a page that it prerenders, which the visitor may never open.
 * https://wicg.github.io/nav-speculation/prerendering.html
 */
export const isAllowed = () => {
  if (isStored()) wasStored = true;
  // With a cookie domain, the cookies may only have expired. The next page then needs the copy that is left.
  else if (wasStored) refuse(WITH.cookieDomain);
  return hasConsent && !ignoredAs && !(document as { prerendering?: boolean }).prerendering;
};

/** Whatever stores or sends goes through here, and waits for consent and for a prerendered page to be shown. */
export const track = (task: () => void, lastingKey?: string) => {
  if (lastingKey) lasting.set(lastingKey, task);
  if (isOutboxOpen && isAllowed()) attempt(task);
  else if (held.length < MAX_HELD) held.push(task);
};

export const releaseHeld = () => {
  if (!isAllowed()) return;
  if (!isOutboxOpen) {
    isOutboxOpen = true;
    outbox._open(wasStored, isAllowed);
    keepVisitorId();
  }
  for (const task of held.splice(0)) track(task);
};

export const restoreConsent = () => {
  if (recall()[CONSENT] || (WITH.qa && recallPublic()[CONSENT])) hasConsent = true;
};

export const setConsent = (given: boolean) => {
  if (!given) {
    refuse();
    // Earlier releases kept the times of redirects there.
    if (WITH.redirect) writeStored("waxwing_redirects");
    return;
  }
  if (isRefused) held = [...lasting.values()];
  hasConsent = true;
  isRefused = false;
  if (WITH.consentRequired && !WITH.consentPlatform) track(() => remember(CONSENT, 1));
};
