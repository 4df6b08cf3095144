import { prehide } from "../page/hide.ts";
import type { Watcher } from "../page/watcher.ts";
import { maskElement } from "./mask.ts";
import { HYDRATED, progressOf } from "./progress.ts";

const polling = /* @__PURE__ */ new WeakSet<Watcher>();

/** Whether React has hydrated the element, or is no longer expected. If not, the watcher scans again in the next frame. */
export const whenHydrated = (element: Element, watcher: Watcher, hidden?: boolean): boolean => {
  if (progressOf(element) === HYDRATED || !maskElement(element)) return true;
  if (hidden) prehide([element], watcher);
  // Hydration mutates nothing, so there is nothing to observe.
  if (!polling.has(watcher)) {
    polling.add(watcher);
    requestAnimationFrame(() => {
      polling.delete(watcher);
      watcher._rescan();
    });
  }
  return false;
};
