import { pageOf } from "../travel/trail.ts";

const hasAll = (present: string, wanted: string) => {
  const parameters = new URLSearchParams(present);
  return [...new URLSearchParams(wanted)].every(([name, value]) => parameters.getAll(name).includes(value));
};

const nameOf = (pair: string) => [...new URLSearchParams(pair).keys()][0] as string;

/** The visitor's parameters that the destination does not set. They stay as typed: URLSearchParams would encode them anew. */
const pairsNotIn = (wanted: string, present = "") =>
  present.split("&").filter((pair) => pair && !new URLSearchParams(wanted).has(nameOf(pair)));

const withRouteQuery = (wanted: string) => {
  const [route, query = ""] = wanted.split("?");
  const pairs = [query, ...pairsNotIn(query, location.hash.split("?")[1])].filter(Boolean);
  return /^#!?\//.test(wanted) && pairs[0] ? `${route}?${pairs.join("&")}` : wanted;
};

/** A hash router's routes have a query of their own. */
const isAtHash = (wanted: string) => {
  const [route = "", query = ""] = wanted.split("?");
  const [presentRoute = "", presentQuery = ""] = location.hash.split("?");
  return (
    route.replace(/\/$/, "") === presentRoute.replace(/\/$/, "").replace(/^$/, "#") &&
    hasAll(presentQuery, query)
  );
};

/**
 * The address to go to, with the visitor's query and hash, or nothing if this is that page. `tested` names the
 * parts that are not kept on the same page, as they are what sets the original apart.
 */
export const destinationOf = (written: string, tested: string[] = []) => {
  const url = new URL(written, location.href);
  const isSamePage = pageOf(url.href) === pageOf(location.href);
  const dropped = isSamePage ? tested : [];
  const others = pairsNotIn(url.search, location.search.slice(1));
  const kept = WITH.redirectInPlace ? others.filter((pair) => !dropped.includes(nameOf(pair))) : others;
  const dropsHash = WITH.redirectInPlace && dropped.includes("#") && /\w/.test(location.hash);
  const hasQuery = isSamePage && kept.length === others.length && hasAll(location.search, url.search);
  const hash = WITH.redirectToHash && url.hash;
  if (hasQuery && (hash ? isAtHash(hash) : !dropsHash)) return;
  if (hash) url.hash = withRouteQuery(hash);
  // Only the hash is to change, which takes no page load.
  if (hasQuery && hash) return new URL(url.hash, location.href);
  url.search = [url.search, ...kept].filter(Boolean).join("&");
  if (!dropsHash) url.hash ||= location.hash;
  return url;
};
