import type { Target } from "../types.ts";
import { querySteps } from "./steps.ts";
import type { OnHost } from "./watcher.ts";

/** For a watcher that follows no element. Searching the page for it would be wasted time. */
export const NO_ELEMENTS: Target = [":not(*)"];

const queryThroughShadows = (hostSelectors: string[], css: string, onHost?: OnHost): Element[] => {
  let roots: (Document | ShadowRoot)[] = [document];
  const find = (selector: string) => roots.flatMap((root) => [...root.querySelectorAll(selector)]);
  for (const selector of hostSelectors) {
    roots = find(selector).flatMap((host) => {
      onHost?.(host);
      return host.shadowRoot ?? [];
    });
  }
  return find(css);
};

export const query = (target: Target, onHost?: OnHost): Element[] => {
  if (WITH.css && target === NO_ELEMENTS) return [];
  if ((WITH.hasText || WITH.had || WITH.nthMatch) && target[3]) return querySteps(target[3], onHost);
  if (WITH.shadow && target[2]) return queryThroughShadows(target[2], target[0], onHost);
  return [...document.querySelectorAll(target[0])];
};

/** The parent, or the host for a shadow root. */
export const parentOf = (node: Node): Node | null =>
  node.parentNode || (WITH.shadow && node instanceof ShadowRoot ? node.host : null);
