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
  /** It is compared as `is` does, without a trailing slash. */
  isNormalized?: boolean;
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

function inWhole(need: Need, source: Source) {
  const { text, isAtStart, isAtEnd, ignoresCase } = need;
  const origin = /^[a-z][\w+.-]*:\/\/[^/?#]*/i.exec(text)?.[0];
  if (origin && !ignoresCase && /[A-Z]/.test(origin))
    return `A scheme and a host are in lower case. Write "${origin.toLowerCase()}${text.slice(origin.length)}"`;
  if (origin && /[^\0-~]/.test(origin) && URL.canParse(origin))
    return `Browsers spell this host as "${new URL(origin).host}"`;
  if (
    isAtEnd &&
    !ignoresCase &&
    source !== "url" &&
    (origin === text || (NAME_AT_START.test(text) && !text.includes("/")))
  )
    return `An address has a slash after its host. Write "${text}/", or compare \${v.loc.host}`;
  if (/^https?:\/\/https?:/i.test(text)) return "It has its scheme twice";
  if (isAtStart && /^(h[tps]{1,5}:|https?\/)/i.test(text) && !/^https?:(\/\/|\/?$)/i.test(text))
    return 'Its scheme is misspelt. An address starts with "https://"';
  if (origin && /^https:.*:443$|^http:.*:80$/i.test(origin))
    return `Browsers leave out the usual port. Write "${origin.replace(/:\d+$/, "")}${text.slice(origin.length)}"`;
  if (origin && /^[?#]/.test(text.slice(origin.length)) && !need.isNormalized)
    return `An address has a slash after its host. Write "${origin}/${text.slice(origin.length)}"`;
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
  if (inner && (/^\^|[^\\]\$$/.test(inner) || inner.startsWith("\\/") || flags === "i"))
    return `A pattern has no slashes around it. Write ${JSON.stringify((flags?.includes("i") ? "(?i)" : "") + inner.replaceAll("\\/", "/"))}`;
  if (/^\s|\s$/.test(written)) return "The pattern has a stray space";
  const isLike = pattern.dotAll;
  if (isLike && written.includes("\\/\\..*"))
    return 'With "like", a star alone stands for any text. Take out the dot before it';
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
    // The fix is of this part, and would be wrong for the whole pattern.
    if (cause)
      return cause.replace(/Write "(.*?)"/, (_, fix) =>
        fix ? `For "${need.text}" write "${fix}"` : `Take out "${need.text}"`,
      );
  }
}

/** Signs of a list or a pattern in text that is compared as it stands. */
function findMisplacedSyntax(text: string): string | undefined {
  if (/^\^|\.\*/.test(text))
    return 'This is compared as plain text. For a regular expression, use the operator "matches"';
  if (text.includes("*")) return 'Here a star is only a star. For a wildcard, use the operator "like"';
  if (/\/(:[a-z]\w*|\{\w+\}|\[\w+\])(\/|$)/i.test(text))
    return 'For any text in that place, write "*" and use the operator "like"';
  if (/,\s*(\/|https?:)/.test(text)) return 'For several addresses, use the operator "in"';
}

/** Why a comparison of an address never holds, with the fix. */
export function findImpossible({
  source: own,
  fallback,
  via,
  operator,
  expected,
  label,
}: Comparison): string | undefined {
  const [transform] = via?.at(-1) ?? [];
  const source = transform === "hostOf" ? "hostname" : (fallback?.source ?? own);
  if (!URL_PARTS.has(source) || (transform && !["decode", "hostOf"].includes(transform))) return undefined;
  if (expected instanceof RegExp) return findInPattern(expected, source);

  const isWhole = !["contains", "starts", "ends"].includes(operator);
  for (const text of expected instanceof Set ? expected : [expected].flat()) {
    if (typeof text !== "string") continue;
    const misplaced = findMisplacedSyntax(text);
    if (misplaced) return misplaced;
    if (/^\s|\s$|[\u200b\ufeff]/.test(text))
      return `It has a stray space. Write "${text.replace(/[\u200b\ufeff]/g, "").trim()}"`;
    if (/[“”‘\u2010-\u2015]/.test(text) || /^["'].*["']$/.test(text))
      return "It has quotes or a typographic dash, which an address hardly ever has. Type it again without them";
    const isAtStart = isWhole || operator === "starts";
    // The text has been decoded, and a "#" or "?" that was written encoded is part of a name.
    const plain = /%(23|3f)/i.test(label) ? text.replace(/[?#]/g, "-") : text;
    const need = { text: plain, isAtStart, isAtEnd: operator === "ends", isNormalized: isWhole };
    const cause = findInNeed(need, source);
    if (cause) return cause;
  }
}
