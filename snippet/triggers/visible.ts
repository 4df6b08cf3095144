import { attempt } from "../attempt.ts";
import { guard } from "../page/touches.ts";
import { watchers } from "../page/watch.ts";
import { pageView } from "../refresh.ts";
import type { Fire, Target } from "../types.ts";

/** Keeps an IntersectionObserver on the current matches. */
const followMatches = (
  target: Target,
  onEntries: (entries: IntersectionObserverEntry[]) => void,
  onScan?: (matches: Element[]) => void,
) => {
  const observer = new IntersectionObserver((entries) => attempt(() => onEntries(entries)));
  let observed: Element[] = [];
  return watchers._watch(undefined, target, (matches, watcher) => {
    for (const element of observed) if (!matches.includes(element)) observer.unobserve(element);
    for (const element of matches) {
      observer.observe(element);
      guard(watcher, element);
    }
    observed = matches;
    onScan?.(matches);
  });
};

/** For goals: a match scrolls into view. Once per page view. */
export const onSeen = (target: Target, fire: Fire) => {
  let firedIn = 0;
  followMatches(target, (entries) => {
    if (firedIn === pageView || !entries.some((entry) => entry.isIntersecting)) return;
    firedIn = pageView;
    fire(true);
  });
};

/**
 * For view states: a match is rendered, in the viewport or not. Mutations tell us before the paint;
 * intersections catch what style sheets alone reveal.
 */
export const whileShown = (target: Target, fire: Fire) => {
  const watcher = followMatches(
    target,
    () => watcher._rescan(),
    (matches) =>
      fire(
        matches.some(
          (element) => element.getClientRects().length && getComputedStyle(element).visibility === "visible",
        ),
      ),
  );
};
