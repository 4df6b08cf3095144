import type { Watcher } from "../page/watcher.ts";
import { expectHydration, maskElement, maskStructure } from "./mask.ts";

/** React gives up on a boundary that gets an update before it is hydrated, and renders its elements anew. */
export const isDiscarded = (element: Element) => !element.isConnected && maskElement(element);

/**
 * Returns what a script's watcher calls at each scan. It masks the edits of this scan, which are known only
 * when that is over, and the earlier ones again, in case the page has settled in between.
 */
export const editMasker = () => {
  const edited = new Set<Node>();
  const mask = (node: Node) => {
    edited.add(node);
    maskStructure(node);
  };
  expectHydration();
  return (element: Element, watcher: Watcher) => {
    watcher._onScriptEdit = maskElement(element) && mask;
    if (watcher._onScriptEdit) edited.forEach(mask);
  };
};
