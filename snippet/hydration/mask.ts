import { attempt, listen } from "../attempt.ts";
import { watchers } from "../page/watch.ts";
import { pageView } from "../refresh.ts";
import { cover, uncoverAll } from "./cover.ts";
import { HYDRATED, progressOf } from "./progress.ts";
import { STRUCTURE_VIEWS } from "./structure.ts";
import { NODE_VIEWS } from "./views.ts";
import { hasSeenWalk } from "./walks.ts";

// The DOM really changes, so the variation is painted at once. But until the page has settled, scripts that
// walk to a changed node see what the server sent, which is what hydration expects to find.

/** The changed elements that may yet be hydrated. */
const masked = /* @__PURE__ */ new Set<Element>();

/** Seconds since the page loaded, changed its route or got another script. */
let quietSeconds = 0;
/** Runs for as long as the mask is on. */
let timer = 0;
/** The page view for which it was last put on. */
let startedIn = 0;

/** Whether hydration could see our changes: the mask is off, or the framework has not gone through it. */
export const isExposed = () => !(timer && hasSeenWalk);

const settle = () => {
  clearInterval(timer);
  timer = 0;
  masked.clear();
  uncoverAll();
};

const tick = () => {
  if (document.readyState === "complete") quietSeconds++;
  // Where ours is the only script, nothing is about to hydrate.
  const secondsToWait = Math.max(HYDRATED, ...(document.scripts[1] ? [...masked].map(progressOf) : []));
  if (quietSeconds > secondsToWait) settle();
};

const unsettle = () => {
  quietSeconds = 0;
  if (timer) return;
  timer = setInterval(() => attempt(tick), 1000);
  // Each action masks its elements again, unless they have been hydrated.
  for (const watcher of [...watchers._active]) watcher._rescan();
};

/** Called by each action that is about to change the page. */
export const expectHydration = () => {
  if (!startedIn) {
    // An app's code may come at any time. Browsers tell observers of a script before they run it.
    new PerformanceObserver((list) => {
      for (const { initiatorType, name } of list.getEntries() as PerformanceResourceTiming[]) {
        if (/^script|\.m?js\b/.test(initiatorType + name)) attempt(unsettle);
      }
    }).observe({ type: "resource" });
    // Timers stand still in the back/forward cache, so the mask would still be on when the visitor returns.
    // https://web.dev/articles/bfcache
    listen("pagehide", settle);
  }
  if (startedIn === pageView) return;
  startedIn = pageView;
  // Lets go of the last route's nodes, which a visitor who never pauses would otherwise pile up.
  settle();
  unsettle();
};

/** Returns whether hydration may still come to this element. If so, its changed nodes need `maskNode`. */
export const maskElement = (element: Element) => {
  if (timer && progressOf(element) !== HYDRATED) masked.add(element);
  return masked.has(element);
};

/** Covers a changed node, and those from which a walk steps to it. */
export const maskNode = (changed: Node) => {
  cover(changed.previousSibling ?? changed, NODE_VIEWS);
  for (let node: Node | null = changed; node; node = node.parentNode) cover(node, NODE_VIEWS);
};

/**
 * For a node that was added or moved, which shifts every step around it. Svelte takes its getters from the
 * prototype, so accessors on the neighbours would not do.
 */
export const maskStructure = (node: Node) => {
  maskNode(node);
  // Not by the name `Node`, which a page may have given to a class of its own.
  cover(Reflect.getPrototypeOf(Document.prototype) as Node, STRUCTURE_VIEWS);
};
