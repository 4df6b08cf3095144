import { attempt } from "./attempt.ts";

/**
 * With `revertOnly`, a listener ends what no longer applies, and starts nothing.
 * With `revertsAll` too, it also ends what still applies.
 */
type Listener = (revertOnly?: boolean, revertsAll?: boolean) => void;

const listeners: Listener[] = [];

/** Rises with every new path. Change sets start afresh in each page view. */
export let pageView = 1;

export const nextPageView = () => pageView++;

/** The page view from which the visitor is being redirected. They will see nothing that starts in it. */
export let endedPageView: number;

export const endPageView = () => {
  endedPageView = pageView;
};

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
  // variation in the copy. So we apply after their listeners. One that is added during its own event may
  // not be called for it, hence the frame callback. https://dom.spec.whatwg.org/#concept-event-listener-invoke
  addEventListener("popstate", apply, { once: true });
  requestAnimationFrame(apply);
};

/** Shows the script that is running now the page as it is without us, and applies again before the paint. */
export const revertBriefly = () => {
  refresh(true, true);
  queueMicrotask(refresh);
};
