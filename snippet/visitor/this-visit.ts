import {
  describeLanding,
  kindOfSource,
  type Landing,
  type SourceKind,
  VISIT_GAP_MS,
} from "../../src/core/visit-start.ts";
import { now } from "../now.ts";
import { isOwnHost } from "../travel/domains.ts";
import { recall } from "./memory.ts";

export const VISIT = "+visit";

/** How the visit began. The referrer is not part of it, unless a condition asks for the source. */
export interface VisitNotes extends Landing {
  kind: SourceKind;
  visitor: "new" | "returning";
  /** When its latest page was opened. */
  at: number;
}

export let visit: VisitNotes;

/**
 * Continues the visit of the page before, or begins one. A campaign's link begins one, unless it is our own
 * redirect that has passed the campaign's parameters on.
 */
export const noteVisit = (isRedirected?: boolean) => {
  const seen = recall();
  const earlier = seen[VISIT] as unknown as VisitNotes;
  const isRecent = now() - earlier?.at < VISIT_GAP_MS;
  const host = document.referrer.split(/[/:]+/)[1];
  const isOwn = WITH.cookieDomain || WITH.links ? isOwnHost(`${host}`) : host === location.hostname;
  const referrerHost = isOwn ? "" : host;
  const kind = kindOfSource(location.search, referrerHost);
  const standing = Object.keys(seen)[0] ? "returning" : "new";
  visit = {
    kind,
    visitor: isRecent ? earlier.visitor : standing,
    ...(WITH.landing ? describeLanding(location, referrerHost) : {}),
    ...(isRecent && (kind !== "campaign" || (WITH.redirect && isRedirected)) && earlier),
    at: now(),
  };
};
