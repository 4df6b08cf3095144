import { isBot } from "../../src/core/bots.ts";
import { attempt } from "../attempt.ts";
import { outbox } from "../report/enqueue.ts";
import { forget, keepVisitorId, recall, recallPublic, remember } from "./memory.ts";
import { REDIRECTS_KEY, writeStored } from "./storage.ts";

const CONSENT = "+consent";
const MAX_HELD = 200;

const policyOfIgnored = () => {
  if (isBot(navigator.userAgent)) return "b";
  if (WITH.doNotTrack && navigator.doNotTrack === "1") return "x";
};

/** A policy, for crawlers and Do Not Track. They see the control, and nothing is stored or sent for them. */
export const ignoredAs = WITH.qa ? undefined : policyOfIgnored();

export let hasConsent = !WITH.consentRequired;

let isOutboxOpen: boolean;
const held: (() => void)[] = [];

/**
 * A browser runs the scripts of a page that it prerenders, which the visitor may never open.
 * https://wicg.github.io/nav-speculation/prerendering.html
 */
export const isAllowed = () =>
  hasConsent && !ignoredAs && !(document as { prerendering?: boolean }).prerendering;

/** Whatever stores or sends goes through here, and waits for consent and for a prerendered page to be shown. */
export const track = (task: () => void) => {
  if (isOutboxOpen && isAllowed()) attempt(task);
  else if (held.length < MAX_HELD) held.push(task);
};

export const releaseHeld = () => {
  if (!isAllowed()) return;
  if (!isOutboxOpen) {
    isOutboxOpen = true;
    outbox._open(keepVisitorId());
  }
  held.splice(0).forEach(track);
};

export const restoreConsent = () => {
  if (recall()[CONSENT] || (WITH.qa && recallPublic()[CONSENT])) hasConsent = true;
};

export const setConsent = (given: boolean) => {
  hasConsent = given;
  if (given) {
    if (WITH.consentRequired) track(() => remember(CONSENT, 1));
  } else {
    isOutboxOpen = false;
    forget();
    outbox._close();
    if (WITH.redirect) writeStored(REDIRECTS_KEY);
  }
};
