import { parseCondition } from "../../core/conditions/parse.ts";
import type { Vocabulary } from "../../core/conditions/parser.ts";
import type { Comparison, Condition } from "../../core/conditions/tree.ts";
import { isWebAddress } from "../../core/web-address.ts";
import type { Cursor } from "../files/cursor.ts";

/** The hosts that a page may be on, or `undefined` if it may be on any. */
export type Hosts = string[] | undefined;

/** The start of an address, up to the slash that ends its host. */
const WHOLE_HOST = /^(?:https?:|:)?\/\/([a-z\d-]+(?:\.[a-z\d-]+)+|localhost)(?::\d+)?\//i;
/** A name with a dot, at the start of a text or a pattern, or after its scheme. */
const LEADING_HOST = /^\^?(?:[^/]*\/\/)?([a-z\d-]+(?:\.[a-z\d-]+)+)/i;

export const hostOf = (address = "") => (isWebAddress(address) ? new URL(address).hostname : undefined);

/** Whether the host is this domain or one of its subdomains. */
export const isUnder = (host: string, domain: string | undefined) =>
  !!domain && `.${host}`.endsWith(`.${domain.trim().toLowerCase().replace(/^\./, "")}`);

/** GrowthBook's `host` and `url` are inputs that fall back on the page's. */
const sourceOf = ({ source, fallback }: Comparison) => fallback?.source ?? source;

const HOST_SOURCES = ["host", "hostname"];
const URL_SOURCES = ["url", "urlWithoutQuery"];

/** Finds the host in one value that a comparison expects. */
type Reader = (comparison: Comparison, expected: string) => string | undefined;

const requiredHost: Reader = (comparison, expected) => {
  const { operator } = comparison;
  const isEqual = ["is", "isIn", "isUrl", "isUrlIn", "alike", "among"].includes(operator);
  if (HOST_SOURCES.includes(sourceOf(comparison))) return isEqual ? hostOf(`http://${expected}`) : undefined;
  // Someone who writes the start of an address means that host, with or without a slash after it.
  if (isEqual || operator === "starts") return hostOf(expected);
  // A bare "example.com/sale" is also contained in the addresses of subdomains.
  return operator === "contains" ? WHOLE_HOST.exec(expected)?.[1]?.toLowerCase() : undefined;
};

/** Also takes a part of an address, or a pattern, at its word. */
const mentionedHost: Reader = (_, expected) =>
  LEADING_HOST.exec(expected.replaceAll("\\", ""))?.[1]?.toLowerCase();

function unionOf(alternatives: Hosts[]): Hosts {
  if (alternatives.includes(undefined)) return undefined;
  return [...new Set((alternatives as string[][]).flat())];
}

export function intersectionOf(limits: Hosts[]): Hosts {
  const [first, ...rest] = limits.filter((hosts) => hosts !== undefined);
  return first?.filter((host) => rest.every((hosts) => hosts.includes(host)));
}

function hostsIn(condition: Condition, read: Reader): Hosts {
  if ("all" in condition) return intersectionOf(condition.all.map((part) => hostsIn(part, read)));
  if ("any" in condition) return unionOf(condition.any.map((part) => hostsIn(part, read)));
  if ("not" in condition || "some" in condition) return undefined;
  if (![...HOST_SOURCES, ...URL_SOURCES].includes(sourceOf(condition))) return undefined;
  const { expected } = condition;
  const values: unknown[] = expected instanceof Set ? [...expected] : [expected].flat();
  return unionOf(
    values.map((value) => {
      const host = read(condition, value instanceof RegExp ? value.source : String(value));
      return host === undefined ? undefined : [host];
    }),
  );
}

/** Mistakes in the conditions are reported elsewhere. */
const hostsBy =
  (read: Reader) =>
  (conds: Cursor, vocabulary: Vocabulary): Hosts =>
    conds.value === undefined
      ? undefined
      : hostsIn(
          parseCondition(conds.value, () => {}, vocabulary),
          read,
        );

/** The only hosts on which these conditions can hold. */
export const hostsOf = hostsBy(requiredHost);

/** The hosts that their author seems to have had in mind. */
export const likelyHostsOf = hostsBy(mentionedHost);
