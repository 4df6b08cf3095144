import type { Target } from "../types.ts";
import { queryThroughShadows } from "./shadow.ts";

export const query = (target: Target): Element[] =>
  WITH.shadow && target[2]
    ? queryThroughShadows(target[2], target[0])
    : !WITH.css || target[0]
      ? [...document.querySelectorAll(target[0])]
      : [];

/** The parent, or the host for a shadow root. */
export const parentOf = (node: Node): Node | null =>
  node.parentNode || (WITH.shadow && node instanceof ShadowRoot ? node.host : null);
