import { signal } from "@preact/signals";
import { createBrowserHistory, parseHref } from "@tanstack/history";

declare module "@tanstack/history" {
  interface HistoryState {
    /** The filter whose typing made this entry. */
    typedIn?: string;
  }
}

// The dashboard's address is the part after "#", so that the server has one page, under any path prefix.
// `createHashHistory` would mix the real query string into ours.
const parseLocation = () => parseHref(location.hash.slice(1) || "/", history.state);

// The library numbers the entries that it makes, and undoes a blocked step by the difference. An entry that
// the browser makes, for a plain link or a pasted address, has no number: undoing it would go the wrong way,
// or reload the page. So this numbers it first. It must be set up before the library's listener and patches.
const replaceState = history.replaceState.bind(history);
addEventListener("popstate", () => {
  if (history.state) return;
  const [previous, next] = [appHistory.location, parseLocation()];
  // A link to the current address replaces its entry.
  const step = next.href === previous.href ? 0 : 1;
  replaceState({ ...next.state, __TSR_index: previous.state.__TSR_index + step }, "");
});

export const appHistory = createBrowserHistory({ parseLocation, createHref: (path) => `#${path}` });

/** A component that reads it is rendered again when the address changes. */
export const address = signal(appHistory.location);

appHistory.subscribe((event) => {
  address.value = event.location;
});

/** Goes to a link's `href` without asking about unsaved work. */
export function navigate(
  href: string,
  { replace = false, typedIn }: { replace?: boolean; typedIn?: string } = {},
) {
  appHistory[replace ? "replace" : "push"](href.replace(/^#/, ""), { typedIn }, { ignoreBlocker: true });
  try {
    // Safari throws after 100 changes in a short time, as when a key is held down. After that the library
    // would never write to the address bar again by itself. The next change brings it up to date.
    appHistory.flush();
  } catch {}
}
