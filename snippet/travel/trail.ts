import { listen } from "../attempt.ts";
import { now } from "../now.ts";
import { pageView } from "../refresh.ts";
import { leaveNote, takeNote } from "./tab-note.ts";
import { navigationStart, type Traveller } from "./traveller.ts";

// A site that turns the visitor away from a variation sends them back, where we would redirect them again.
// That must end, but a visitor who only comes back quickly must still get the variation.

/** The redirects of this tab since the visitor last touched a page. */
interface Trail {
  /** When the last one was, and how long the history was then. Redirects add nothing to it; a visitor's steps do. */
  at: number;
  length: number;
  /** Their destinations, as long as each led straight to the next. */
  urls: string[];
  suspicion: number;
  traveller?: Traveller;
}

const RECENT_MS = 10_000;
/** A navigation that began this soon after a redirect is that redirect. */
const SAME_NAVIGATION_MS = 100;
/** A return that looks like a script's weighs more than one that may be the visitor's own. */
const SUSPECT_RETURN = 5;
const MAX_SUSPICION = 20;

let trail: Trail | undefined;
let isLeaving: boolean;
/** The true one. The destination of a redirect is given another. */
let referrer: string;

/** The address without its query, hash and trailing slash. */
export const pageOf = (url: string) => url.replace(/\/?([?#].*|$)/, "");

const recentTrail = () => (trail && now() - trail.at < RECENT_MS ? trail : undefined);

/** Reads what the page before has left. Returns the visitor that it handed over, if any. */
export const pickUpTrail = () => {
  const { traveller, ...rest } = (takeNote() ?? {}) as Trail;
  if (rest.urls) trail = rest;
  referrer = document.referrer;
  for (const type of ["pointerdown", "keydown"])
    listen(type, () => {
      trail = undefined;
    });
  // The destination's own script may be what sends the visitor back.
  listen("pagehide", () => {
    if (trail && recentTrail() && !isLeaving) leaveNote(trail);
  });
  return traveller;
};

/** Whether this page is the very one to which the last redirect led, by way of a server's redirects or not. */
const isDirectResult = ({ at, length, urls }: Trail) => {
  const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  return (
    pageView === 1 &&
    length === history.length &&
    Math.abs(navigationStart() - at) < SAME_NAVIGATION_MS &&
    (navigation?.redirectCount || pageOf(urls.at(-1) as string) === pageOf(location.href))
  );
};

/** Adds a redirect to the trail, unless it would be one more round of a loop. Returns whether it may go ahead. */
export const extendTrail = (url: string, isSameDocument: boolean) => {
  const earlier = recentTrail();
  const urls = earlier && !isSameDocument && isDirectResult(earlier) ? earlier.urls : [];
  // Across origins, a referrer is only the origin.
  const isFromDestination = pageView > 1 || [url, new URL(url).origin].map(pageOf).includes(pageOf(referrer));
  const isSuspect = !isSameDocument && earlier?.length === history.length && isFromDestination;
  const suspicion = (earlier?.suspicion ?? 0) + (isSuspect ? SUSPECT_RETURN : 1);
  if (urls.includes(url) || suspicion > MAX_SUSPICION) return false;
  trail = { at: now(), length: history.length, urls: [...urls, url], suspicion };
  return true;
};

/** For the page that is redirected to. `traveller` is only for one of this origin. */
export const leaveTrail = (traveller?: Traveller) => {
  isLeaving = true;
  leaveNote({ ...trail, traveller });
};
