import type { Run } from "../types.ts";
import type { Watcher } from "./watcher.ts";

/**
 * Hides an element until the watcher's next scan, or for `ms` at most. An animation keeps the layout box,
 * leaves no attribute for a framework to trip on, needs no CSP permission, and ends even if we crash.
 */
export const hide = (watcher: Watcher, element: Element, ms: number) => {
  if (ms > 0) watcher._hidden.push(element.animate({ opacity: [0, 0] }, ms));
};

export const hidePage = () => document.documentElement.animate({ opacity: [0, 0] }, SETTINGS.prehideMs);

/** A change set's time to hide starts when it first has something to hide. */
export const prehide = (elements: Element[], watcher: Watcher) => {
  const run = watcher._run as Run;
  const now = performance.now();
  for (const element of elements) {
    run._hiddenUntil ||= now + SETTINGS.prehideMs;
    hide(watcher, element, run._hiddenUntil - now);
  }
};

export const reveal = (watcher: Watcher) => {
  for (const animation of watcher._hidden.splice(0)) animation.cancel();
};
