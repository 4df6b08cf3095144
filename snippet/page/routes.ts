import { listen } from "../attempt.ts";
import { nextPageView, refreshAround, revertBriefly } from "../refresh.ts";

/** A hash router's `#/cart` or `#!/cart` is a page; an anchor or a query is not. */
export const currentPage = () => location.pathname + (/^#!?\/[^?]*/.exec(location.hash) ?? "");

export const followRoutes = () => {
  let url = location.href;
  let page = currentPage();
  const check = (event?: Event & { navigationType?: string }) => {
    if (url === location.href) return;
    url = location.href;
    if (page !== currentPage()) nextPageView();
    page = currentPage();
    // Back or Forward: `popstate` has no navigation type, and our own wrappers pass no event.
    const isTraversal = event && !/push|replace/.test(event.navigationType as string);
    refreshAround(isTraversal);
  };

  // These change the address without any event, so a single-page app's next route would keep this one's variations.
  // https://developer.mozilla.org/en-US/docs/Web/API/Window/popstate_event
  for (const method of ["pushState", "replaceState"] as const) {
    const original = history[method];
    history[method] = (...args) => {
      original.apply(history, args);
      check();
    };
  }
  listen("popstate", check);
  // htmx saves the page as HTML, to show on Back. Moves and bare text could not be told from the page's own there.
  if (WITH.placing) listen("htmx:beforeHistorySave", revertBriefly);

  // Also sees routers that use the Navigation API, or that took hold of pushState before we loaded.
  (window as { navigation?: EventTarget }).navigation?.addEventListener?.("currententrychange", check);
};
