import { attempt } from "../attempt.ts";

/** Our own tag: its address locates the lazy files, and its nonce lets them pass a CSP. */
const tag = /* @__PURE__ */ (() => document.currentScript as HTMLScriptElement | null)();

interface Policy {
  createScriptURL(url: string): string;
}

declare const trustedTypes: { createPolicy(name: string, rules: Policy): Policy };

let policy: Policy | undefined;

/** Adds a script from the folder of the main one. Nothing in the page's URL has a say in the address. */
export const load = (file: string): HTMLScriptElement => {
  const script = document.createElement("script");
  const url = new URL(file, tag?.src || SETTINGS.endpoint).href;
  // A page may forbid our policy's name without requiring Trusted Types; a plain address then works.
  policy ||= attempt(() => trustedTypes.createPolicy("waxwing", { createScriptURL: (trusted) => trusted }));
  script.src = policy ? policy.createScriptURL(url) : url;
  script.nonce = tag?.nonce ?? "";
  document.head.append(script);
  return script;
};
