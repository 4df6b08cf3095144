import { buildSync } from "esbuild";
import { ROOT } from "./cli.ts";

// Each platform is a script that starts as the vendor's does on every page, by the answer in the cookie
// "answer", and defines `choose(yes)` for the banner's buttons. `stub` is what a site puts inline before it.

const STORAGE = `
  const stored = () => ({ yes: true, no: false })[/answer=(\\w+)/.exec(document.cookie)?.[1]];
  const store = (yes) => { document.cookie = "answer=" + (yes ? "yes" : "no"); };`;

const standIn = (code) => `(() => { ${STORAGE} ${code} })();`;

export const GTAG =
  "window.dataLayer = window.dataLayer || []; function gtag() { dataLayer.push(arguments); }";

/** The IAB's own library, which also defines `consentTo(purposes, publisherPurposes)`. */
const realTcf = () =>
  buildSync({
    bundle: true,
    write: false,
    stdin: {
      resolveDir: ROOT,
      contents: `
        import { CmpApi } from "@iabtechlabtcf/cmpapi";
        import { GVL, TCModel, TCString } from "@iabtechlabtcf/core";
        ${STORAGE}
        const list = new GVL({
          gvlSpecificationVersion: 3, vendorListVersion: 1, tcfPolicyVersion: 4, lastUpdated: "2024-01-01",
          purposes: {}, specialPurposes: {}, features: {}, specialFeatures: {}, stacks: {}, vendors: {},
        });
        const encode = (purposes, publisherPurposes = []) => {
          const model = Object.assign(new TCModel(list), { cmpId: 2, cmpVersion: 1, isServiceSpecific: true });
          model.purposeConsents.set(purposes);
          model.publisherConsents.set(publisherPurposes);
          return TCString.encode(model);
        };
        const textOf = (yes) => encode(yes ? [1, 7, 8, 10] : []);
        const api = window.cmpApi = new CmpApi(2, 1, true);
        window.consentTo = (...purposes) => api.update(encode(...purposes), false);
        window.choose = (yes) => {
          api.update("", true);
          store(yes);
          api.update(textOf(yes), false);
        };
        if (stored() === undefined) api.update("", true);
        else api.update(textOf(stored()), false);`,
    },
  }).outputFiles[0].text;

export const PLATFORMS = {
  google: {
    stub: `${GTAG} gtag("consent", "default", { analytics_storage: "denied", wait_for_update: 100 });`,
    script: () =>
      standIn(`
        const update = (yes) => gtag("consent", "update", { analytics_storage: yes ? "granted" : "denied" });
        window.choose = (yes) => { store(yes); update(yes); };
        if (stored() !== undefined) update(stored());`),
  },
  tcf: {
    stub: "{ const calls = []; window.__tcfapi = (...call) => call.length ? void calls.push(call) : calls; }",
    script: realTcf,
  },
  onetrust: {
    stub: 'var OnetrustActiveGroups = ",,";',
    script: () =>
      standIn(`
        const announce = (yes) => {
          const detail = yes ? ["C0001", "C0002"] : ["C0001", "C00021"];
          window.OnetrustActiveGroups = "," + detail + ",";
          dispatchEvent(new CustomEvent("OneTrustGroupsUpdated", { detail }));
        };
        window.OneTrust = { IsAlertBoxClosed: () => stored() !== undefined };
        window.choose = (yes) => {
          store(yes);
          document.cookie = "OptanonConsent=version=1&groups=" + encodeURIComponent("C0001:1,C0002:" + +yes);
          announce(yes);
        };
        announce(false);
        if (stored()) announce(true);`),
  },
  cookiebot: {
    stub: 'document.currentScript.id = "Cookiebot";',
    script: () =>
      standIn(`
        const announce = (yes) => {
          window.Cookiebot = { hasResponse: yes !== undefined, consent: { necessary: true, statistics: !!yes } };
          dispatchEvent(new Event("CookiebotOnConsentReady"));
          dispatchEvent(new Event(yes ? "CookiebotOnAccept" : "CookiebotOnDecline"));
        };
        window.choose = (yes) => { store(yes); announce(yes); };
        announce(undefined);
        if (stored() !== undefined) announce(stored());`),
  },
  shopify: {
    stub: "var Shopify = { requests: [], loadFeatures(...request) { this.requests.push(request); } };",
    script: () =>
      standIn(`
        Shopify.loadFeatures = ([{ name }], onLoaded) => {
          if (name === "consent-tracking-api") Shopify.customerPrivacy = {
            analyticsProcessingAllowed: () => stored() === true,
            currentVisitorConsent: () => ({ analytics: { true: "yes", false: "no" }[stored()] ?? "" }),
          };
          onLoaded();
        };
        for (const request of Shopify.requests) Shopify.loadFeatures(...request);
        window.choose = (yes) => {
          store(yes);
          document.dispatchEvent(new CustomEvent("visitorConsentCollected", { detail: { analyticsAllowed: yes } }));
        };`),
  },
};
