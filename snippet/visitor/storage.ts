import { parseCookie } from "../../src/core/cookie.ts";
import { attempt } from "../attempt.ts";
import { toJson } from "../to-json.ts";

/** 400 days, the longest that browsers allow. https://developer.chrome.com/blog/cookie-max-age-expires */
const COOKIE_SECONDS = 34_560_000;

// Each of these throws in a sandboxed frame or where the visitor blocks storage, and localStorage also when full.

export const readCookie = (name: string) => attempt(() => parseCookie(document.cookie, name));

const setCookie = (name: string, value: string, isShared?: boolean) =>
  attempt(() => {
    const scope = WITH.cookieDomain && isShared ? `;domain=${SETTINGS.cookieDomain}` : "";
    // biome-ignore lint/suspicious/noDocumentCookie: decisions are synchronous and the Cookie Store API is not
    document.cookie = `${name}=${value};path=/;samesite=lax;max-age=${value ? COOKIE_SECONDS : 0}${scope}`;
  });

const setSharedCookie = (name: string, value: string) => {
  // A cookie for this host alone, from before the project had a domain, would stand beside the shared one.
  setCookie(name, "");
  setCookie(name, value, true);
  // A browser ignores a cookie for a domain that the page is not in, such as on a staging host.
  // https://www.rfc-editor.org/rfc/rfc6265#section-5.3
  if (!readCookie(name)) setCookie(name, value);
};

/** An empty value deletes the cookie. */
export const writeCookie = WITH.cookieDomain ? setSharedCookie : setCookie;

/** May return anything: other scripts share this storage. */
export const readStored = (key: string): unknown =>
  attempt(() => JSON.parse(localStorage.getItem(key) as string));

/** No value removes the key. Returns whether storage took it. */
export const writeStored = (key: string, value?: unknown) =>
  attempt(() => {
    if (value) localStorage.setItem(key, toJson(value));
    else localStorage.removeItem(key);
    return true;
  });
