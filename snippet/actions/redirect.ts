import { attempt } from "../attempt.ts";
import { hidePage } from "../page/hide.ts";
import { endPageView, pageView } from "../refresh.ts";
import { reportError } from "../report/errors.ts";
import { policies, recordSelection } from "../report/selections.ts";
import { withTraveller } from "../travel/address.ts";
import { redirected } from "../travel/arrive.ts";
import { isOwnHost } from "../travel/domains.ts";
import { handOverGoals } from "../travel/page-goals.ts";
import { extendTrail, leaveTrail } from "../travel/trail.ts";
import { pack, type Traveller } from "../travel/traveller.ts";
import type { Action, Run } from "../types.ts";
import { traits } from "../visitor/context.ts";
import { recall } from "../visitor/memory.ts";
import { ignoredAs } from "../visitor/tracking.ts";
import { destinationOf } from "./destination.ts";

export interface Redirect extends Action {
  _url: string;
  /** If the destination is the tested page: the parameters, and "#" for the hash, that make it the original. */
  _tested?: string[];
}

const leave = (url: URL, isCarried: boolean, isSameOrigin: boolean) => {
  const traveller: Traveller | undefined = isCarried
    ? {
        ...pack(),
        shown: Object.fromEntries(redirected),
        policies: Object.fromEntries(policies),
        goals: handOverGoals(),
        traits: WITH.traits ? [...traits] : undefined,
        referrer: document.referrer,
      }
    : undefined;
  leaveTrail(isSameOrigin ? traveller : undefined);
  // Replacing keeps this page out of the history, so Back does not land on the redirect again.
  location.replace(traveller && !isSameOrigin ? withTraveller(url.href, traveller) : url);
};

/** Handles `wa-redirect`. A visitor is counted only if they are sent to the variation, or are there already. */
export const redirect = (node: Redirect, run: Run) => {
  const { _agent: agent } = run;
  const url = destinationOf(node._url, node._tested);
  if (!url) {
    // A router's link to the same path without our parameters is no new page view, yet shows the original.
    // An app that only tidies its address replaces the entry, and is left alone.
    const { length } = history;
    const { search } = location;
    run._isOutdated = () => history.length !== length && location.search !== search;
    return recordSelection(run);
  }
  const isSameDocument =
    WITH.redirectToHash && !!url.hash && url.href.split("#")[0] === location.href.split("#")[0];
  if (!extendTrail(url.href, isSameDocument)) return reportError(run, `Redirect to ${node._url} came back`);
  redirected.set(agent._code, agent._choices[run._choice] as string);
  const hiding = hidePage();
  if (isSameDocument) {
    addEventListener("hashchange", () => hiding.cancel(), { once: true });
    location.replace(url);
    return recordSelection(run);
  }
  const isSameOrigin = !WITH.redirectToOrigin || url.origin === location.origin;
  // A preview's selection must not become a real one on an origin that knows nothing of the preview.
  const isCarried = !ignoredAs && (isSameOrigin || (!WITH.qa && isOwnHost(url.hostname)));
  // Tools that load late would miss an announcement here, so the destination makes it.
  if (isCarried) agent._announced = pageView;
  recordSelection(run);
  endPageView();
  // Once this page's own goals have been reported, and before the parser goes on.
  queueMicrotask(() => attempt(() => leave(url, isCarried, isSameOrigin)));
};

/**
 * Whether this is a variation's own page, and the visitor was not sent to it. Counted here, the control's visitors
 * would be seeing the variation. Leaving out only them would give the variation visitors that the control lacks.
 */
export const isOpenedDirectly = (actionsByChoice: Action[][], { _agent: agent, _choice: index }: Run) => {
  const redirects = actionsByChoice.map((actions) => (actions as Redirect[]).find((action) => action._url));
  const isHere = redirects.map((node) => node && !destinationOf(node._url, node._tested));
  const wasSent = (redirected.get(agent._code) ?? recall()[agent._code]) === agent._choices[index];
  return isHere.includes(true) && redirects.includes(undefined) && !(isHere[index] && wasSent);
};
