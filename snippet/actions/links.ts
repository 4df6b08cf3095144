import { attempt, listen } from "../attempt.ts";
import { hidePage } from "../page/hide.ts";
import { original } from "../page/slots.ts";
import { onRefresh } from "../refresh.ts";
import type { Run } from "../types.ts";
import { patchAttribute } from "./attributes.ts";
import { keepRendered, type Visual } from "./visual.ts";

// Many routers go where the link's component was told to, whatever its `href` now says. A visitor in B would
// then see the new link and arrive at the old page.

/** How long a router may take to fetch a route before it changes the address. */
const ROUTER_MS = 10_000;

let clicked: { _from: string; _to: string; _time: number } | undefined;
let isListening: boolean;

/**
 * Every router leaves a click with the Meta key to the browser, which reads the `href` and knows that no key
 * was down. Handlers still run, and can still cancel the click. Routers that listen on the document, as
 * Turbo's and SvelteKit's do, read the `href` themselves, and keep their quick navigation.
 */
const leaveToBrowser = (event: MouseEvent, link: Element) => {
  const isDown = event.metaKey;
  const hasFrameworkState = Object.keys(link).some((key) => /^(__react|\$\$)/.test(key));
  Reflect.defineProperty(event, "metaKey", {
    // Once the click is cancelled the browser will not follow it, and a router that stood back would leave a dead link.
    get: () => isDown || (!event.defaultPrevented && (hasFrameworkState || event.currentTarget === link)),
  });
};

const onClick = (event: Event) => {
  clicked = undefined;
  for (const link of event.composedPath() as HTMLAnchorElement[]) {
    const href = link.getAttribute?.("href");
    const own = original(link, "@href", href);
    if (own === href || own === null) continue;
    leaveToBrowser(event as MouseEvent, link);
    clicked = { _from: new URL(own, document.baseURI).href, _to: link.href, _time: event.timeStamp };
  }
};

/** For a handler that goes to the old address whatever the keys. */
const correctRoute = () => {
  const click = clicked;
  clicked = undefined;
  if (click?._from !== location.href || click._from === click._to) return;
  if (performance.now() - click._time > ROUTER_MS) return;
  hidePage();
  // With the new address in place at once, no agent or goal takes the old one for visited.
  attempt(
    () => {
      history.replaceState(null, "", click._to);
      location.reload();
    },
    () => location.replace(click._to),
  );
};

/** Handles `wa-set-attr` of `href`. */
export const setLink = (node: Visual & { _name: string; _value: string }, run: Run) => {
  if (!isListening) {
    isListening = true;
    listen("click", onClick);
    onRefresh(correctRoute);
  }
  keepRendered(node, run, (element, change) => patchAttribute(change, element, "href", node._value));
};
