// biome-ignore-all lint/suspicious/noShadowRestrictedNames: standing in for them is the point

/**
 * The globals as they were when the tag ran. Pages declare their own `Map` or `URL`, polyfills swap
 * `fetch`, and zone.js wraps timers and observers so that each callback makes Angular render again.
 * The compiler gives these to every module of the runtime in place of the globals, but not to users' code.
 */
export const {
  Map,
  Set,
  WeakMap,
  MutationObserver,
  fetch,
  setTimeout,
  queueMicrotask,
  requestAnimationFrame,
} = window;

/** Apart from the others, as the smallest scripts have no use for it. */
export const WeakSet = /* @__PURE__ */ (() => window.WeakSet)();

/** By its second name, which survives an earlier `var URL = "/api"`. https://url.spec.whatwg.org/#url-class */
export const URL = /* @__PURE__ */ (() => window.webkitURL)();
