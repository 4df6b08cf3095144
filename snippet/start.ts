import { FIRST_SEEN } from "../src/core/conditions/visit.ts";
import { afterStart } from "./after-start.ts";
import { attempt, listen } from "./attempt.ts";
import { type Item, runCommands } from "./commands.ts";
import { now } from "./now.ts";
import { followRoutes } from "./page/routes.ts";
import { watchers } from "./page/watch.ts";
import { handOverToQa } from "./qa/hand-over.ts";
import { flushWhenLeaving } from "./report/enqueue.ts";
import { arrive, resumeSelections } from "./travel/arrive.ts";
import { followLinks } from "./travel/links.ts";
import type { Agent, Goal } from "./types.ts";
import { recall, remember } from "./visitor/memory.ts";
import { noteVisit, VISIT, visit } from "./visitor/this-visit.ts";
import { releaseHeld, restoreConsent, track } from "./visitor/tracking.ts";

const rememberFirstVisit = () => {
  if (!recall()[FIRST_SEEN]) remember(FIRST_SEEN, now());
};

/**
 * Starts the compiled project. On each refresh, listeners run in the order in which they were started here:
 * view states first, as they decide which change sets apply, and goals last, as they credit the selections.
 */
export const start = (
  agents: Agent[],
  goals: Goal[],
  starters: (() => void)[],
  goalTriggers: (() => void)[],
  runtimeApi?: object,
) =>
  attempt(() => {
    const globals = window as unknown as Record<string, (Item[] & { loaded?: boolean }) | undefined>;
    const found = globals[SETTINGS.global];
    if (found?.loaded || (!WITH.qa && handOverToQa())) return;
    // What we found need not be the page's queue: an element whose id is our name also shows up as a global.
    // https://html.spec.whatwg.org/multipage/nav-history-apis.html#named-access-on-the-window-object
    const api = Object.assign(Array.isArray(found) ? found : [], { loaded: true });
    if (WITH.api || WITH.flags) Object.assign(api, runtimeApi);
    globals[SETTINGS.global] = api;

    const traveller = WITH.travel && attempt(arrive);
    noteVisit(WITH.redirect && !!traveller && !!traveller.shown);
    track(() => remember(VISIT, visit as never), VISIT);
    if (WITH.redirect && traveller) resumeSelections(traveller, agents);
    if (WITH.links || (WITH.cookieDomain && WITH.redirectToOrigin))
      Object.assign(api, { link: followLinks() });
    if (WITH.consentRequired && !WITH.consentPlatform) restoreConsent();
    if (WITH.history) track(rememberFirstVisit, FIRST_SEEN);
    if (WITH.selectors) watchers._start();
    followRoutes();
    flushWhenLeaving();
    listen("prerenderingchange", releaseHeld);
    if (WITH.starters) for (const starter of starters) attempt(starter);
    for (const agent of agents) for (const node of agent._changeSets) node._handler(node, agent);
    for (const trigger of goalTriggers) attempt(trigger);

    api.push = (...items) => {
      runCommands(items, goals);
      // The array's new length: commands are run, not kept.
      return 0;
    };
    runCommands(WITH.dataLayer ? [...api.splice(0), ...afterStart] : api.splice(0), goals, true);
  });
