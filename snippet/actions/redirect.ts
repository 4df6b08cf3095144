import { hidePage } from "../page/hide.ts";
import { endPageView, pageView } from "../refresh.ts";
import { reportError } from "../report/errors.ts";
import { recordSelection } from "../report/selections.ts";
import { withTraveller } from "../travel/address.ts";
import { redirected } from "../travel/arrive.ts";
import { isOwnHost } from "../travel/domains.ts";
import { extendTrail, leaveTrail } from "../travel/trail.ts";
import { pack, type Traveller } from "../travel/traveller.ts";
import type { Action, Run } from "../types.ts";
import { traits } from "../visitor/context.ts";
import { ignoredAs } from "../visitor/tracking.ts";
import { destinationOf } from "./destination.ts";

export interface Redirect extends Action {
  _url: string;
  /** If the destination is the tested page: the parameters, and "#" for the hash, that make it the original. */
  _tested?: string[];
}

/** Records the selection, and leaves announcing it to the destination: tools that load late would miss it here. */
const handOver = (run: Run): Traveller => {
  const { _agent: agent } = run;
  agent._announced = pageView;
  recordSelection(run);
  return {
    ...pack(),
    shown: Object.fromEntries(redirected.set(agent._code, agent._choices[run._choice] as string)),
    traits: WITH.traits ? [...traits] : undefined,
    referrer: document.referrer,
  };
};

/** Handles `wa-redirect`. A visitor is counted only if they are sent to the variation, or are there already. */
export const redirect = (node: Redirect, run: Run) => {
  const url = destinationOf(node._url, node._tested);
  if (!url) return recordSelection(run);
  const isSameDocument =
    WITH.redirectToHash && !!url.hash && url.href.split("#")[0] === location.href.split("#")[0];
  if (!extendTrail(url.href, isSameDocument)) return reportError(run, `Redirect to ${node._url} came back`);
  const hiding = hidePage();
  if (isSameDocument) {
    addEventListener("hashchange", () => hiding.cancel(), { once: true });
    location.replace(url);
    return recordSelection(run);
  }
  const isSameOrigin = !WITH.redirectToOrigin || url.origin === location.origin;
  // A preview's selection must not become a real one on an origin that knows nothing of the preview.
  const isCarried = !ignoredAs && (isSameOrigin || (!WITH.qa && isOwnHost(url.hostname)));
  const traveller = isCarried ? handOver(run) : undefined;
  if (!traveller) recordSelection(run);
  leaveTrail(isSameOrigin ? traveller : undefined);
  endPageView();
  // Replacing keeps this page out of the history, so Back does not land on the redirect again.
  location.replace(traveller && !isSameOrigin ? withTraveller(url.href, traveller) : url);
};
