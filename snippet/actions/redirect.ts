import { now } from "../now.ts";
import { hidePage } from "../page/hide.ts";
import { reportError } from "../report/errors.ts";
import type { Action, Run } from "../types.ts";
import { REDIRECTS_KEY, readStored, writeStored } from "../visitor/storage.ts";
import { isAllowed } from "../visitor/tracking.ts";

const RECENT_MS = 10_000;
const MAX_RECENT = 4;

/** The address without its query, hash and trailing slash. */
const pageOf = (url: string) => url.replace(/\/?([?#].*|$)/, "");

/** A server that turns the visitor away from the variation sends them back here, where we would loop. */
const isLooping = () => {
  const stored = readStored(REDIRECTS_KEY);
  const time = now();
  const recent = (Array.isArray(stored) ? stored : []).filter(
    (earlier) => Math.abs(time - earlier) < RECENT_MS,
  );
  const remembered = isAllowed() && writeStored(REDIRECTS_KEY, [...recent, time]);
  const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  const cameBack = navigation?.redirectCount || pageOf(document.referrer) === pageOf(location.href);
  // Without storage we cannot tell a first redirect from a second, and must assume the worst.
  return recent.length >= MAX_RECENT || (cameBack && (recent.length || !remembered));
};

/** Handles `wa-redirect`. The outbox sends the selection as the page unloads. */
export const redirect = (node: Action & { _url: string }, run: Run) => {
  const url = new URL(node._url, location.href);
  const wanted = url.searchParams;
  const present = new URLSearchParams(location.search);
  const arrived =
    pageOf(url.href) === pageOf(location.href) &&
    [...wanted].every(([name, value]) => present.get(name) === value);
  if (arrived) return;
  if (isLooping()) return reportError(run, `Redirect to ${node._url} came back`);

  // Kept as typed: URLSearchParams would encode the visitor's query anew.
  const kept = location.search
    .slice(1)
    .split("&")
    .filter((pair) => !wanted.has(pair.split("=")[0] as string));
  url.search = [url.search, ...kept].filter(Boolean).join("&");
  url.hash ||= location.hash;
  hidePage();
  // Replacing keeps this page out of the history, so Back does not land on the redirect again.
  location.replace(url);
};
