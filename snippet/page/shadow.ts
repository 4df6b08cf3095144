import { isLoading, observe } from "./observer.ts";
import type { OnHost } from "./watcher.ts";

// An observer sees nothing inside a shadow root unless it observes that root, and attaching one makes no
// record. Without this file, a variation would miss every component that renders after we first looked.
// https://github.com/WICG/webcomponents/issues/204

type Dispatch = (records: MutationRecord[]) => void;

/** Passes for a change to one of the host's attributes, which makes its watchers scan. */
const recordFor = (host: Element) =>
  ({ target: host, attributeName: "shadow", addedNodes: [] }) as unknown as MutationRecord;

/** Observes each host's root. The parser may yet give a host a declarative one, so those without are tried again. */
export const followHosts = (observer: MutationObserver, dispatch: Dispatch): OnHost => {
  const rootless: Element[] = [];
  return (host) => {
    if (host.shadowRoot) return observe(observer, host.shadowRoot);
    if (!isLoading()) return;
    if (!rootless.length) requestAnimationFrame(() => dispatch(rootless.splice(0).map(recordFor)));
    rootless.push(host);
  };
};

export const followNewShadowRoots = (dispatch: Dispatch) => {
  const attachShadow = Element.prototype.attachShadow;
  Element.prototype.attachShadow = function (init) {
    queueMicrotask(() => dispatch([recordFor(this)]));
    return attachShadow.call(this, init);
  };
};
