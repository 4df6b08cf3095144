import { domainToASCII } from "node:url";
import { URL_PARTS } from "../../core/conditions/parse-triple.ts";
import type { Comparison, Source } from "../../core/conditions/tree.ts";

// Conditions on an address that no page can meet. Each finder returns the cause and the fix.

/** Literal text that a comparison needs, and where in the value. */
interface Need {
  text: string;
  isAtStart?: boolean;
  isAtEnd?: boolean;
  ignoresCase?: boolean;
}

const HOSTS: Source[] = ["host", "hostname"];
const PATHS: Source[] = ["path", "landing"];
const WHOLE: Source[] = ["url", "urlWithoutQuery", "referrer"];

const SCHEME = /^[a-z][\w+.-]*:\/\//i;
const NAME_AT_START = /^(www\.|[a-z\d-]+(\.[a-z\d-]+)*\.(com|org|net|io|co|shop|dev|app)(\/|$))/i;

function inHost({ text, ignoresCase }: Need) {
  const name = text.replace(SCHEME, "").split(/[/?#]/)[0] ?? "";
  if (name !== text) return `A host has no scheme or path. Write "${name}"`;
  if (/\s/.test(text)) return "A host has no spaces";
  if (/[^\0-~]/.test(text)) return `Browsers spell this host as "${domainToASCII(text)}"`;
  if (!ignoresCase && /[A-Z]/.test(text)) return `A host is in lower case. Write "${text.toLowerCase()}"`;
}

function inPath({ text, isAtStart }: Need) {
  if (
    SCHEME.test(text) ||
    (NAME_AT_START.test(text) && text.includes("/")) ||
    (isAtStart && /^https?\b/.test(text))
  )
    return `A path has no host. Write "${text.replace(SCHEME, "").replace(/^[^/]*\/?/, "/")}", or compare \${v.loc.qx}`;
  if (isAtStart && !text.startsWith("/")) return `A path starts with a slash. Write "/${text}"`;
}

function inWhole({ text, isAtStart, isAtEnd, ignoresCase }: Need, source: Source) {
  const origin = /^[a-z][\w+.-]*:\/\/[^/?#]*/i.exec(text)?.[0];
  if (origin && !ignoresCase && /[A-Z]/.test(origin))
    return `A scheme and a host are in lower case. Write "${origin.toLowerCase()}${text.slice(origin.length)}"`;
  if (origin && /[^\0-~]/.test(origin) && URL.canParse(origin))
    return `Browsers spell this host as "${new URL(origin).host}"`;
  if (isAtEnd && !ignoresCase && source !== "url" && (origin === text || /^www\.[^/]+$/.test(text)))
    return `An address has a slash after its host. Write "${text}/", or compare \${v.loc.host}`;
  const couldBeScheme = ["https://", "http://"].some((scheme) => scheme.startsWith(text.toLowerCase()));
  if (!isAtStart || origin || couldBeScheme || /^[a-z][a-z+-]*:/.test(text)) return undefined;
  if (/^\/(?!\/)/.test(text)) return "An address starts with its scheme. For a path, compare ${v.loc.path}";
  return `An address starts with its scheme. Write "https://${text.replace(/^\/\//, "")}"`;
}

function findInNeed(need: Need, source: Source): string | undefined {
  const { text } = need;
  if (!text) return undefined;
  if (HOSTS.includes(source)) return inHost(need);
  const lacksQuery = source === "urlWithoutQuery" || PATHS.includes(source);
  if (lacksQuery && /[?#]/.test(text))
    return 'This value ends before any "?" or "#". Compare ${v.loc}, or ${v.query.NAME}';
  if ((source === "search" || source === "referrer") && text.includes("#"))
    return 'This value ends before any "#"';
  if (source === "search" && need.isAtStart && text.startsWith("?/"))
    return "A query has no path. Compare ${v.loc}";
  if (PATHS.includes(source)) return inPath(need);
  return WHOLE.includes(source) ? inWhole(need, source) : undefined;
}

const unescaped = (literal: string) => literal.replace(/\\(.)/g, "$1");

/** Characters that stand for themselves, except a last one that a quantifier makes optional. */
const LITERAL = /(?:(?:[^\\^$.*+?()[\]{}|]|\\[^\w])(?![*?{]))+/g;

function findInPattern(pattern: RegExp, source: Source): string | undefined {
  const written = pattern.source;
  const structure = written.replace(/\\.|\[(?:\\.|[^\]\\])*\]/g, (token) => "x".repeat(token.length));
  // As JavaScript writes one: the slashes then stand before "^" or after "$", where nothing can.
  const [, inner, flags] = /^\\\/(.*)\\\/([gimsuy]*)$/.exec(written) ?? [];
  if (inner && (/^\^|[^\\]\$$/.test(inner) || inner.startsWith("\\/")))
    return `A pattern has no slashes around it. Write ${JSON.stringify((flags?.includes("i") ? "(?i)" : "") + inner.replaceAll("\\/", "/"))}`;
  if (/^\s|\s$/.test(written)) return "The pattern has a stray space";
  const isLike = pattern.dotAll;
  // A part of an alternative, or of a group that may be absent, is not needed.
  if (!isLike && /\||\(\?[!<]|\)[*?{]/.test(structure)) return undefined;
  const plain = written.replace(/\[(?:\\.|[^\]\\])*\]|\{[\d,]*\}|\\\w|\(\?[:=]/g, (token) =>
    token.startsWith("(") ? "" : token.startsWith("{") ? "*" : ".",
  );
  for (const { 0: literal, index } of plain.matchAll(LITERAL)) {
    const need = {
      text: unescaped(literal),
      isAtStart: plain.slice(0, index) === "^",
      ignoresCase: pattern.ignoreCase,
    };
    const cause = findInNeed(need, source);
    if (cause) return cause;
  }
}

/** Why a comparison of an address never holds, with the fix. */
export function findImpossible({
  source: own,
  fallback,
  via,
  operator,
  expected,
}: Comparison): string | undefined {
  const [transform] = via?.at(-1) ?? [];
  const source = transform === "hostOf" ? "hostname" : (fallback?.source ?? own);
  if (!URL_PARTS.has(source) || (transform && !["decode", "hostOf"].includes(transform))) return undefined;
  if (expected instanceof RegExp) return findInPattern(expected, source);

  const isWhole = !["contains", "starts", "ends"].includes(operator);
  for (const text of expected instanceof Set ? expected : [expected].flat()) {
    if (typeof text !== "string") continue;
    if (text.includes("*")) return 'Here a star is only a star. For a wildcard, use the operator "like"';
    if (/^\s|\s$|[\u200b\ufeff]/.test(text))
      return `It has a stray space. Write "${text.replace(/[\u200b\ufeff]/g, "").trim()}"`;
    if (/[“”‘\u2010-\u2015]/.test(text) || /^["'].*["']$/.test(text))
      return "It has quotes or a typographic dash, which an address hardly ever has. Type it again without them";
    const need = { text, isAtStart: isWhole || operator === "starts", isAtEnd: operator === "ends" };
    const cause = findInNeed(need, source);
    if (cause) return cause;
  }
}
