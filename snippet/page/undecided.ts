import { prehide } from "./hide.ts";
import { isLoading } from "./observer.ts";
import { isParsed } from "./parsed.ts";
import { querySteps } from "./steps.ts";
import type { Watcher } from "./watcher.ts";

/**
 * A card's image can arrive a chunk ahead of the heading by which a selector knows the card. It would show
 * unchanged meanwhile, so what may yet match is hidden until the parser has closed the card.
 */
export const hideUndecided = (watcher: Watcher) => {
  const steps = watcher._target[3];
  // Gates and triggers change nothing.
  if (!steps || !watcher._run?._applied || !isLoading()) return;
  const matches = querySteps(steps);
  const possible = querySteps(steps, undefined, (element) => !isParsed(element, watcher));
  prehide(
    possible.filter((element) => !matches.includes(element)),
    watcher,
  );
};
