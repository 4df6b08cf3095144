import { hash32 } from "../../src/core/hash32.ts";
import { attempt } from "../attempt.ts";
import { toJson } from "../to-json.ts";
import { isLinked, sharesCookies } from "./domains.ts";
import type { Traveller } from "./traveller.ts";

// To another origin, only the address can carry a visitor.

const PARAMETER = /([#?&])waxwing-link=([^&#]*)(&?)/;
/** Far below what browsers allow: on a page without the tag, it stays in the address bar. */
const MAX_LENGTH = 4000;

/** Someone who is sent the address in time most likely has another browser. */
const browserMark = () => hash32(navigator.userAgent + navigator.language + new Date().getTimezoneOffset());

const encode = (traveller: Traveller) =>
  encodeURIComponent(toJson([browserMark(), traveller, location.hostname]));

export const withoutTraveller = (href: string) =>
  href.replace(PARAMETER, (_, before, __, isFollowed) => (isFollowed ? before : ""));

/**
 * A fragment reaches no server or cache, and outlasts their redirects. After a hash router's route it reads as a
 * parameter of that route.
 */
export const withTraveller = (href: string, traveller: Traveller) => {
  const url = new URL(withoutTraveller(href));
  const whole = encode(traveller);
  // With the id alone, the endpoint can still find the selections.
  const value = whole.length > MAX_LENGTH ? encode({ ...traveller, seen: {}, entries: [] }) : whole;
  const separator = url.hash.includes("?") ? "&" : url.hash && "?";
  url.hash += `${separator}waxwing-link=${value}`;
  return url.href;
};

/** Removes it at once, before the page's other tools read the address or the visitor copies it. */
export const takeFromAddress = () => {
  const value = PARAMETER.exec(location.href)?.[2];
  if (!value) return;
  attempt(() => history.replaceState(history.state, "", withoutTraveller(location.href)));
  const [mark, traveller, from] = attempt(() => JSON.parse(decodeURIComponent(value))) ?? [];
  const isExpected = isLinked(location.hostname) || sharesCookies(from);
  return mark === browserMark() && isExpected ? (traveller as Traveller) : undefined;
};
