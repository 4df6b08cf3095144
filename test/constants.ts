import { afterEach } from "vitest";

// The compiler fills these in for a real script. Unit tests run the source with every feature on, unless they say otherwise.

/** Sets `WITH` until the end of the test. */
export const setFeatures = (features = {}) => {
  globalThis.WITH = new Proxy(
    { cookieDomain: false, ...features },
    { get: (set, feature) => set[feature] ?? true },
  );
};

setFeatures();
afterEach(() => setFeatures());

globalThis.SETTINGS = {
  endpoint: "/events",
  global: "waxwing",
  prehideMs: 1500,
  cookieDomain: "",
  linkDomains: [],
  rates: {},
  dataLayer: "dataLayer",
};
