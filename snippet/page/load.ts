import { attempt } from "../attempt.ts";

/** Our own tag: its address locates the lazy files, and its nonce lets them pass a CSP. */
const tag = /* @__PURE__ */ (() =>
  document.currentScript as (HTMLScriptElement & { policy?: Policy }) | null)();

interface Policy {
  createScriptURL(url: string): string;
}

declare const trustedTypes: { createPolicy(name: string, rules: Policy): Policy };

/** A page allows each policy name once, so the QA build inherits ours. */
let policy = WITH.qa ? tag?.policy : undefined;

/** Adds a script from the folder of the main one. It can hold back the first paint until it has run. */
export const load = (file: string, blocking?: boolean): HTMLScriptElement => {
  const url = new URL(file, tag?.src || SETTINGS.endpoint).href;
  // A page may forbid our policy's name without requiring Trusted Types; a plain address then works.
  policy ||= attempt(() => trustedTypes.createPolicy("waxwing", { createScriptURL: (trusted) => trusted }));
  return document.head.appendChild(
    Object.assign(document.createElement("script"), {
      src: policy?.createScriptURL(url) ?? url,
      nonce: tag?.nonce,
      blocking: blocking ? "render" : "",
      policy,
    }),
  );
};
