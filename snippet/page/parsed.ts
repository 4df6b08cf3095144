import { isLoading } from "./observer.ts";
import { placed } from "./placed.ts";
import { parentOf } from "./query.ts";
import type { Watcher } from "./watcher.ts";

/**
 * The parser adds an element when it opens and fills it as chunks arrive. It has closed the element once
 * anything follows it. A script that ran earlier would find half an element, and the parser would append
 * the rest to its work. Until then the watcher scans on every mutation.
 */
export const isParsed = (element: Element, watcher: Watcher): boolean => {
  if (!isLoading()) return true;
  for (let node: Node | null = element; node; node = parentOf(node)) {
    // A node that we put last says nothing about how far the parser has come.
    if (node.nextSibling && !(WITH.placing && placed.has(node.parentNode?.lastChild as Node))) return true;
  }
  watcher._isEager = true;
  return false;
};
