import { attempt } from "./attempt.ts";
import { refresh } from "./refresh.ts";
import { subscribe } from "./report/selections.ts";
import type { Goal, Reward } from "./types.ts";
import { pushView } from "./views.ts";
import { addTraits, inputs, setSegment } from "./visitor/context.ts";
import { releaseHeld, setConsent } from "./visitor/tracking.ts";

// What `waxwing.push` does.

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

export type Item = Command | (() => void);

/** Takes in what the page says of the visitor. Returns whether that may change which change sets apply. */
const takeFacts = (command: Command) => {
  const hasView = WITH.views && command.view !== undefined;
  const traits = WITH.traits && command.traits;
  const segment = WITH.targeting && command.segment;
  const hasConsent = command.consent != null;
  if (hasView) pushView(command.view);
  if (traits) addTraits(traits);
  if (WITH.inputs && command.inputs) Object.assign(inputs, command.inputs);
  if (segment) setSegment(segment);
  if (hasConsent) setConsent(command.consent === true);
  return hasView || traits || command.inputs || segment || hasConsent;
};

/**
 * Facts about the visitor are taken in first, wherever they stand among the items. The agents then decide, so
 * that a goal among the same items finds a selection to credit. `mustDecide` has them decide without new facts.
 */
export const runCommands = (items: Item[], goals: Goal[], reward: Reward, mustDecide?: boolean) => {
  for (const item of items) if (attempt(() => takeFacts(item as Command))) mustDecide = true;
  if (mustDecide) {
    attempt(releaseHeld);
    refresh();
  }
  for (const item of items) {
    attempt(() => {
      if (typeof item === "function") return item();
      if (item.onSelection) subscribe(item.onSelection);
      for (const goal of goals) if (goal._code === item.g) reward(goal, item.v, item);
    });
  }
};
