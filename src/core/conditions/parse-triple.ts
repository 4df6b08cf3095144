import { decode } from "../decode.ts";
import { SOURCE_KINDS } from "../events.ts";
import { suggest } from "../nearest.ts";
import { normalizeUrl } from "./operators.ts";
import { compare, inside, labelOf, type Place, pattern, refuse, WEEKDAYS } from "./parser.ts";
import { type Comparison, type Condition, NEVER, type Source, through, type Value } from "./tree.ts";
import { PREFIXES, VALUES, valueNamed } from "./values.ts";

export const URL_PARTS = new Set<Source>([
  "url",
  "urlWithoutQuery",
  "host",
  "hostname",
  "path",
  "hash",
  "search",
  "referrer",
  "landing",
]);

const VERBS = [
  "is",
  "contains",
  "starts",
  "ends",
  "matches",
  "like",
  "in",
  "exists",
  "gt",
  "gte",
  "lt",
  "lte",
] as const;

type Verb = (typeof VERBS)[number];

/** Those that are suggested with "not" before them. */
const NEGATABLE: Verb[] = ["contains", "starts", "ends", "matches", "like", "in", "exists"];

const SYNONYMS = new Map<string, Verb>([
  ...VERBS.map((verb) => [verb, verb] as const),
  ...Object.entries<Verb>({
    eq: "is",
    equal: "is",
    equals: "is",
    "=": "is",
    "==": "is",
    contain: "contains",
    start: "starts",
    startwith: "starts",
    startswith: "starts",
    end: "ends",
    endwith: "ends",
    endswith: "ends",
    match: "matches",
    regex: "matches",
    exist: "exists",
    ">": "gt",
    ">=": "gte",
    "<": "lt",
    "<=": "lte",
  }),
]);

/** "not contains", "not_contains", "!contains" and "does not contain" all mean the same. */
function parseVerb(written: string): { verb: Verb; negated: boolean } | undefined {
  const word = written.toLowerCase().replace(/[\s_'-]/g, "");
  const plain = SYNONYMS.get(word);
  if (plain) return { verb: plain, negated: false };
  if (/^(isnot|isnt|not|ne)$/.test(word)) return { verb: "is", negated: true };
  const verb = SYNONYMS.get(word.replace(/^(doesnot|doesnt|isnot|not|!|n)/, ""));
  return verb && { verb, negated: true };
}

class Mistake extends Error {}

function toText(expected: unknown): string {
  if (!["string", "number", "boolean"].includes(typeof expected)) {
    throw new Mistake('Expected text, a number, true or false. To compare with a list, use "in".');
  }
  return String(expected);
}

/** Brings an address to the form that `isUrl` compares, and refuses one that could never be equal. */
function toUrl(source: Source, written: string): string {
  const text = written.trim();
  if (source === "host" || source === "hostname") {
    if (!URL.canParse(`http://${text}`) || text.includes("/")) {
      throw new Mistake(`"${text}" is not a host name, such as "example.com".`);
    }
    return new URL(`http://${text.replace(/:443$/, "")}`).host;
  }
  if (source === "hash" || source === "search") return normalizeUrl(withMark(source, text));
  if (source === "path" || source === "landing") {
    if (!/^\/[^?#]*$/.test(text))
      throw new Mistake(`"${text}" is not a path: it starts with "/" and has no "?" or "#".`);
    return normalizeUrl(text);
  }
  if (source === "referrer" && !text) return text;
  if (!/^[a-z][\w+.-]*:\/\//i.test(text) || !URL.canParse(text)) {
    throw new Mistake(`"${text}" is not a whole URL. Start it with "https://", or compare \${v.loc.path}.`);
  }
  if (source === "urlWithoutQuery" && /[?#]/.test(text)) {
    throw new Mistake("${v.loc.qx} has no query or fragment, so it never equals this. Compare ${v.loc}.");
  }
  return normalizeUrl(new URL(text).href);
}

const MARKS: Partial<Record<Source, string>> = { hash: "#", search: "?" };

/** A page's hash and query start with their mark, which an author may leave out. */
function withMark(source: Source, text: string): string {
  const mark = MARKS[source] ?? "";
  return !text || text.startsWith(mark) ? text : mark + text;
}

/** A star is any text, or none. In an address, as with `is`, a trailing slash and percent-encoding do not count. */
function wildcards(text: string, isUrl: boolean): RegExp {
  const whole = isUrl ? decode(text).replace(/\/$/, "") : text;
  const parts = whole.split("*").map((part) => part.replace(/[$()+.?[-^{|}]/g, "\\$&"));
  const last = parts.pop();
  // Each part between stars is taken at its first place and never given back, so that no text can make it slow.
  const leading = parts.map((part, index) => (index ? `(?=(.*?${part}))(?:\\${index})` : part));
  return new RegExp(`^${leading.join("")}${parts.length ? ".*" : ""}(?:${last})${isUrl ? "/?" : ""}$`, "is");
}

/** Values that can only be one of a few words. A condition on any other word would never hold. */
const WORDS: Record<string, string[]> = {
  browser: ["chrome", "safari", "firefox", "edge", "opera", "samsung", "ucbrowser", "ie", "unknown"],
  device: ["desktop", "mobile", "tablet"],
  os: ["windows", "mac os", "linux", "ios", "android", "windows phone", "blackberry", "unknown"],
  weekPart: ["weekday", "weekend"],
  kind: [...SOURCE_KINDS],
};

const neverEqual = (text: string, words: string[]) =>
  new Mistake(`This value is never "${text}". ${suggest(text, words)}`);

/** A day's number, from its number, its name or the first three letters of that. */
function toWeekday(text: string): string {
  const word = text.trim().toLowerCase();
  if (/^[0-6]$/.test(word)) return text;
  const index = WEEKDAYS.findIndex((day) => day === word || day.slice(0, 3) === word);
  if (index < 0) throw neverEqual(text, WEEKDAYS);
  return String(index);
}

/** Brings expected text to the form that the value's last transform gives. */
function toWord({ source, key = "", via }: Value, text: string): string {
  const [transform = source === "visit" ? key : ""] = via?.at(-1) ?? [];
  if (transform === "weekday") return toWeekday(text);
  const word = text.trim().toLowerCase();
  if (transform === "lower") return word;
  const words = WORDS[transform];
  if (!words) return text;
  if (!words.includes(word)) throw neverEqual(text, words);
  return word;
}

function toComparison(
  value: Value,
  verb: Verb,
  expected: unknown,
  place: Place,
): Omit<Comparison, "label"> | undefined {
  const { source } = value;
  const isUrl = URL_PARTS.has(source) && !value.via;
  const decoded = isUrl ? through(value, ["decode"]) : value;
  switch (verb) {
    case "exists":
      return { ...value, operator: isUrl ? "filled" : "exists" };
    case "is": {
      if (isUrl) return { ...value, operator: "isUrl", expected: toUrl(source, toText(expected)) };
      const word = toWord(value, toText(expected));
      return typeof expected === "number"
        ? { ...value, operator: "eq", expected }
        : { ...value, operator: "is", expected: word };
    }
    case "in": {
      const items = Array.isArray(expected)
        ? expected.map(toText)
        : toText(expected)
            .split(",")
            .map((item) => item.trim());
      return isUrl
        ? { ...value, operator: "isUrlIn", expected: items.map((item) => toUrl(source, item)) }
        : { ...value, operator: "isIn", expected: new Set(items.map((item) => toWord(value, item))) };
    }
    case "matches": {
      const expression = pattern(place, toText(expected));
      if (!expression) return undefined;
      // A pattern that spells out percent-encoding is meant for the address as it is sent.
      const isEncoded = /%[\da-f]{2}/i.test(expression.source);
      return { ...(isEncoded ? value : decoded), operator: verb, expected: expression };
    }
    case "like":
      return {
        ...decoded,
        operator: "matches",
        expected: wildcards(withMark(source, toText(expected).trim()), isUrl),
      };
    case "contains":
    case "starts":
    case "ends": {
      const written = source === "visit" ? toText(expected).toLowerCase() : toText(expected);
      const text = verb === "starts" ? withMark(source, written) : written;
      return { ...decoded, operator: verb, expected: isUrl ? decode(text) : text };
    }
    default: {
      const text = toWord(value, toText(expected));
      if (!text.trim() || !Number.isFinite(Number(text)))
        throw new Mistake(`"${verb}" compares numbers, and "${text}" is not one.`);
      return { ...value, operator: verb, expected: Number(text) };
    }
  }
}

/** Parses `[value, operator, expected]`. */
export function parseTriple(triple: unknown[], place: Place): Condition {
  const [writtenValue, writtenVerb, expected] = triple;
  const name = String(writtenValue)
    .trim()
    .replace(/^\$\{(.*)\}$/, "$1")
    .trim();
  let value = valueNamed(name);
  if (!value) {
    const key = name.split(".").slice(2).join(".") || "NAME";
    const known = [...Object.keys(VALUES), ...Object.keys(PREFIXES).map((prefix) => prefix + key)];
    refuse(inside(place, 0), `Unknown value "${name}". ${suggest(name, known)}`);
  }
  const shape = "A condition is [value, operator, expected].";
  if (typeof writtenVerb !== "string") return refuse(place, shape);
  const parsed = parseVerb(writtenVerb);
  if (!parsed) {
    const known = [...VERBS, "is not", ...NEGATABLE.map((verb) => `not ${verb}`)];
    refuse(inside(place, 1), `Unknown operator "${writtenVerb}". ${suggest(writtenVerb, known)}`);
  }
  if (!value || !parsed) return NEVER;
  if (triple.length > 3 || (triple.length < 3 && parsed.verb !== "exists")) return refuse(place, shape);
  // The port counts only where the condition names one.
  if (value.source === "hostname" && /:\d/.test(JSON.stringify(expected ?? ""))) value = { source: "host" };

  try {
    const parts = toComparison(value, parsed.verb, expected, inside(place, 2));
    if (!parts) return NEVER;
    const comparison = compare(place, { ...parts, label: labelOf(name, writtenVerb, expected) });
    const isExistsFalse = parsed.verb === "exists" && (expected === false || expected === "false");
    const negated = isExistsFalse ? !parsed.negated : parsed.negated;
    return negated ? { not: comparison } : comparison;
  } catch (error) {
    if (!(error instanceof Mistake)) throw error;
    return refuse(inside(place, 2), error.message);
  }
}
