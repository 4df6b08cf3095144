import { attempt } from "../attempt.ts";

/** Our own tag: its address locates the lazy files, and its nonce lets them pass a CSP. */
const tag = /* @__PURE__ */ (() =>
  document.currentScript as (HTMLScriptElement & { policy?: Policy }) | null)();

interface Policy {
  createScriptURL(url: string): string;
}

declare const trustedTypes: { createPolicy(name: string, rules: Policy): Policy };

/**
 * Under Trusted Types, setting a script's `src` to a plain string throws. A page allows each policy name
 * once, so the QA build inherits ours. https://w3c.github.io/trusted-types/dist/spec/#trusted-types-csp-directive
 */
let policy = WITH.qa ? tag?.policy : undefined;

/**
 * Adds a lazy file, and calls back with its element once it has run, or with nothing if it cannot be had.
 * Optimisers serve a copy of our script from a folder of their own, so Waxwing's server is tried next.
 */
export const load = (
  file: string,
  onDone: (loaded?: HTMLScriptElement) => void,
  blocking?: boolean,
  // Our tag's address, without its file name and query.
  folder = tag?.src?.replace(/[^/?]*(\?.*)?$/, "") || SETTINGS.endpointFolder,
) => {
  const url = folder + file;
  // A page may forbid our policy's name without requiring Trusted Types; a plain address then works.
  policy ||= attempt(() => trustedTypes.createPolicy("waxwing", { createScriptURL: (trusted) => trusted }));
  const script: HTMLScriptElement = Object.assign(document.createElement("script"), {
    src: policy?.createScriptURL(url) ?? url,
    nonce: tag?.nonce,
    blocking: blocking ? "render" : "",
    policy,
    onload: () => onDone(script),
    onerror: () => {
      const hasFallback = WITH.collector && folder !== SETTINGS.endpointFolder;
      return hasFallback ? load(file, onDone, blocking, SETTINGS.endpointFolder) : onDone();
    },
  });
  document.head.append(script);
};
