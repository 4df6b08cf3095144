import { attempt } from "./attempt.ts";
import { refresh } from "./refresh.ts";
import { reward } from "./report/goals.ts";
import { subscribe } from "./report/selections.ts";
import type { Given, Goal } from "./types.ts";
import { pushView } from "./views.ts";
import { addTraits, inputs, setSegment } from "./visitor/context.ts";
import { releaseHeld, setConsent } from "./visitor/tracking.ts";

// What `waxwing.push` does.

interface Command extends Given {
  g?: string;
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
  if (hasView) pushView(command.view);
  if (traits) addTraits(traits);
  if (WITH.inputs && command.inputs) Object.assign(inputs, command.inputs);
  if (segment) setSegment(segment);
  return hasView || traits || segment || command.inputs;
};

/**
 * Facts about the visitor are taken in first, wherever they stand among the items. The agents then decide, so
 * that a goal among the same items finds a selection to credit. `mustDecide` has them decide without new facts.
 */
export const runCommands = (items: Item[], goals: Goal[], mustDecide?: boolean) => {
  // Only the last answer counts: banners often say no first, and then give the yes that they had stored.
  let answer: unknown;
  const wanted = items.filter((item) =>
    attempt(() => {
      if (takeFacts(item as Command)) mustDecide = true;
      answer = (item as Command).consent ?? answer;
      const isGoalUnderRefusal = (item as Command).g && answer === false;
      return !isGoalUnderRefusal;
    }),
  );
  if (answer != null) {
    setConsent(answer === true);
    mustDecide = true;
  }
  if (mustDecide) {
    attempt(releaseHeld);
    refresh();
  }
  for (const item of wanted) {
    attempt(() => {
      if (typeof item === "function") return item();
      if (item.onSelection) subscribe(item.onSelection);
      for (const goal of goals) if (goal._code === item.g) reward(goal, item);
    });
  }
};
