// The compiler fills these in for a real script. Unit tests run the source with every feature on.
globalThis.WITH = new Proxy({}, { get: (_, feature) => feature !== "cookieDomain" });
globalThis.SETTINGS = {
  endpoint: "/events",
  global: "waxwing",
  prehideMs: 1500,
  cookieScope: "",
  dataLayer: "dataLayer",
};
