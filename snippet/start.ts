import { FIRST_SEEN } from "../src/core/conditions/visit.ts";
import { attempt, listen } from "./attempt.ts";
import { now } from "./now.ts";
import { followRoutes } from "./page/routes.ts";
import { watchers } from "./page/watch.ts";
import { handOverToQa } from "./qa/hand-over.ts";
import { refresh } from "./refresh.ts";
import { flushWhenLeaving } from "./report/enqueue.ts";
import { reward } from "./report/goals.ts";
import { subscribe } from "./report/selections.ts";
import type { Agent, Goal } from "./types.ts";
import { pushView } from "./views.ts";
import { addTraits, inputs, setSegment } from "./visitor/context.ts";
import { recall, remember } from "./visitor/memory.ts";
import { releaseHeld, restoreConsent, setConsent, track } from "./visitor/tracking.ts";

interface Command {
  g?: string;
  v?: unknown;
  view?: unknown;
  traits?: unknown;
  inputs?: object;
  segment?: unknown;
  consent?: boolean;
  onSelection?: Parameters<typeof subscribe>[0];
}

type Item = Command | (() => void);

const afterStart: Item[] = [];

export const whenStarted = (task: () => void) => afterStart.push(task);

/** Takes in what the page says of the visitor. Returns whether a gate may have changed. */
const learn = (command: Command) => {
  const { consent } = command;
  if (WITH.views && command.view !== undefined) pushView(command.view);
  if (WITH.traits && command.traits) addTraits(command.traits);
  if (WITH.inputs && command.inputs) Object.assign(inputs, command.inputs);
  if (WITH.targeting && command.segment) setSegment(command.segment);
  if (consent != null) setConsent(consent === true);
  return (
    (WITH.views && command.view !== undefined) ||
    (WITH.traits && command.traits) ||
    command.inputs ||
    (WITH.targeting && command.segment) ||
    consent != null
  );
};

/**
 * Starts the compiled project. `viewTriggers` and `goalTriggers` stand on either side of the agents,
 * since view states are gates and goals credit selections.
 */
export const start = (
  agents: Agent[],
  goals: Goal[],
  viewTriggers: (() => void)[],
  goalTriggers: (() => void)[],
  runtimeApi?: object,
) =>
  attempt(() => {
    const globals = window as unknown as Record<string, (Item[] & { loaded?: boolean }) | undefined>;
    const found = globals[SETTINGS.global];
    if (found?.loaded || (!WITH.qa && handOverToQa())) return;
    // An element whose id is our name also shows up as a global.
    const api = Object.assign(Array.isArray(found) ? found : [], { loaded: true });
    if (WITH.api || WITH.flags) Object.assign(api, runtimeApi);
    globals[SETTINGS.global] = api;

    const act = (item: Item) => {
      if (typeof item === "function") return item();
      if (item.onSelection) subscribe(item.onSelection);
      for (const goal of goals) if (goal._code === item.g) reward(goal, item.v, item);
    };

    // Facts first, whatever their order, so that they are known to the decisions that goals then credit.
    const handle = (items: Item[], first?: boolean) => {
      if (items.filter((item) => attempt(() => learn(item as Command)))[0] || first) {
        attempt(releaseHeld);
        refresh();
      }
      for (const item of items) attempt(() => act(item));
      return 0;
    };

    if (WITH.consentRequired) restoreConsent();
    if (WITH.history) track(() => recall()[FIRST_SEEN] || remember(FIRST_SEEN, now()));
    if (WITH.selectors) watchers._start();
    followRoutes();
    flushWhenLeaving();
    listen("prerenderingchange", releaseHeld);
    if (WITH.views) for (const trigger of viewTriggers) attempt(trigger);
    for (const agent of agents) for (const node of agent._changeSets) node._handler(node, agent);
    for (const trigger of goalTriggers) attempt(trigger);
    api.push = (...items) => handle(items);
    handle(WITH.dataLayer ? [...api.splice(0), ...afterStart] : api.splice(0), true);
  });
