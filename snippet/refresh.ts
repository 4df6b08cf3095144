import { attempt } from "./attempt.ts";

/** In a pass that only reverts, `revertsAll` also ends the change sets whose gates are still open. */
type Listener = (revertOnly?: boolean, revertsAll?: boolean) => void;

const listeners: Listener[] = [];

/** Rises with every new path. Change sets start afresh in each page view. */
export let pageView = 1;

export const nextPageView = () => pageView++;

/** Runs at start-up and whenever the URL, a view state, an input or a trait has changed. */
export const onRefresh = (listener: Listener) => listeners.push(listener);

export const refresh = (revertOnly?: boolean, revertsAll?: boolean) => {
  for (const listener of listeners) attempt(() => listener(revertOnly, revertsAll));
};

/** Reverts before the app renders its next route, and applies after, though still before the paint. */
export const refreshAround = (isTraversal?: boolean) => {
  const apply = () => refresh();
  refresh(true);
  if (!isTraversal) return queueMicrotask(apply);
  // After Back or Forward the page that is being left is still shown, and microtasks run between listeners.
  // Routers such as htmx's copy that page in their `popstate` listener, and would keep the next page's
  // variation in the copy. Not every browser calls a listener that is added during its event.
  addEventListener("popstate", apply, { once: true });
  requestAnimationFrame(apply);
};

/** Gives the running script the page as it is without us. */
export const revertBriefly = () => {
  refresh(true, true);
  queueMicrotask(refresh);
};
