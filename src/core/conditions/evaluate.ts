import { parseCookie } from "../cookie.ts";
import { describeLanding, kindOfSource } from "../visit-start.ts";
import * as operators from "./operators.ts";
import * as transforms from "./transforms.ts";
import type { Condition, Source, Value } from "./tree.ts";
import { FIRST_SEEN, reachedKey, type Test, type Visit } from "./visit.ts";

// Runs the tree outside a page. The compiler writes the same calls as source code.

type Read = (visit: Visit, item?: unknown) => unknown;

const clocks = new Map<string, Intl.DateTimeFormat>();

function clockIn(timeZone: string): transforms.Clock {
  if (clocks.size > 1000) clocks.clear();
  const format =
    clocks.get(timeZone) ??
    new Intl.DateTimeFormat("en", {
      timeZone,
      weekday: "short",
      hour: "numeric",
      minute: "numeric",
      hourCycle: "h23",
    });
  clocks.set(timeZone, format);
  const [, day = "", hour, minute] = /(\w+)\D+(\d+):(\d+)/.exec(format.format(Date.now())) ?? [];
  return ["SunMonTueWedThuFriSat".indexOf(day) / 3, Number(hour) * 60 + Number(minute)];
}

/** A server sees one request at a time, and takes it for the first of a visit. */
function startOf({ url, referrer }: Visit) {
  if (!url) return undefined;
  const referrerHost = transforms.hostOf(referrer);
  const from = referrerHost === url.hostname ? "" : referrerHost;
  return { kind: kindOfSource(url.search, from), ...describeLanding(url, from) };
}

const SOURCES: Record<Source, (key: string) => Read> = {
  url:
    () =>
    ({ url }) =>
      url?.href,
  urlWithoutQuery:
    () =>
    ({ url }) =>
      url && url.origin + url.pathname,
  host:
    () =>
    ({ url }) =>
      url?.host,
  hostname:
    () =>
    ({ url }) =>
      url?.hostname,
  path:
    () =>
    ({ url }) =>
      url?.pathname,
  hash:
    () =>
    ({ url }) =>
      url?.hash,
  search:
    () =>
    ({ url }) =>
      url?.search,
  query:
    (key) =>
    ({ url }) =>
      url?.searchParams.get(key) ?? undefined,
  cookie:
    (key) =>
    ({ cookies = "" }) =>
      parseCookie(cookies, key),
  referrer:
    () =>
    ({ referrer = "" }) =>
      referrer,
  input: (key) =>
    key in Object.prototype ? ({ inputs }) => transforms.at(inputs, [key]) : ({ inputs }) => inputs[key],
  traits:
    () =>
    ({ traits }) =>
      traits,
  qa:
    () =>
    ({ qa }) =>
      !!qa,
  // A caller without consent passes DNT.
  consent: () => () => true,
  visitorId:
    () =>
    ({ id }) =>
      id || undefined,
  userAgent:
    () =>
    ({ userAgent }) =>
      userAgent,
  language:
    () =>
    ({ language }) =>
      language,
  clock:
    () =>
    ({ timezone = "UTC" }) =>
      clockIn(timezone),
  firstSeen:
    () =>
    ({ seen }) =>
      seen[FIRST_SEEN],
  reached:
    (key) =>
    ({ seen }) =>
      seen[reachedKey(key)],
  selected:
    (key) =>
    ({ seen }) =>
      typeof seen[key] === "string" ? seen[key] : undefined,
  visit: (key) => (visit) => startOf(visit)?.[key as "kind"],
  landing:
    () =>
    ({ url }) =>
      url?.pathname,
  returning:
    () =>
    ({ seen }) =>
      !transforms.isRecent(seen[FIRST_SEEN]),
  code: () => () => undefined,
  item: () => (_, item) => item,
};

function reader({ source, key = "", fallback, via = [] }: Value): Read {
  const own = SOURCES[source](key);
  const other = fallback && reader(fallback);
  return via.reduce<Read>(
    (inner, [name, argument]) => {
      // biome-ignore lint/performance/noDynamicNamespaceImportAccess: this module is not in the browser script
      const transform = transforms[name] as (value: unknown, argument: unknown) => unknown;
      return (visit, item) => transform(inner(visit, item), argument);
    },
    other ? (visit) => own(visit) ?? other(visit) : own,
  );
}

function prepare(condition: Condition): (visit: Visit, item?: unknown) => boolean {
  if ("not" in condition) {
    const inner = prepare(condition.not);
    return (visit, item) => !inner(visit, item);
  }
  if ("some" in condition) {
    const [list, inner] = [reader(condition.of), prepare(condition.some)];
    return (visit, item) => operators.someItem(list(visit, item), (each) => inner(visit, each));
  }
  if ("operator" in condition) {
    // biome-ignore lint/performance/noDynamicNamespaceImportAccess: this module is not in the browser script
    const operator = operators[condition.operator] as (actual: unknown, expected: unknown) => boolean;
    const [read, { expected }] = [reader(condition), condition];
    return (visit, item) => operator(read(visit, item), expected);
  }
  const decisive = "any" in condition;
  const parts = ("any" in condition ? condition.any : condition.all).map(prepare);
  if (parts.length === 1) return parts[0] as Test;
  return (visit, item) => {
    for (const part of parts) if (part(visit, item) === decisive) return decisive;
    return !decisive;
  };
}

/** An input that cannot be turned into text or a number fails the whole condition, as it does in a page. */
export function toTest(condition: Condition): Test {
  const test = prepare(condition);
  return (visit) => {
    try {
      return test(visit);
    } catch {
      return false;
    }
  };
}
