import { decode } from "../decode.ts";
import { suggest } from "../nearest.ts";
import { normalizeUrl } from "./operators.ts";
import type { Comparison, Condition, Operator, Source } from "./tree.ts";

const VALUES: Record<string, Source> = {
  "v.loc": "url",
  "v.loc.qx": "urlWithoutQuery",
  "v.loc.host": "hostname",
  "v.loc.path": "path",
  "v.loc.hash": "hash",
  "v.loc.search": "search",
  "v.ref": "referrer",
  "v.traits": "traits",
  "v.qa": "qa",
  "v.consent": "consent",
};

const NAMED_VALUES: Record<string, Source> = {
  "v.query.": "query",
  "v.cookie.": "cookie",
  "v.inputs.": "input",
};

const URL_PARTS = new Set<Source>([
  "url",
  "urlWithoutQuery",
  "host",
  "hostname",
  "path",
  "hash",
  "search",
  "referrer",
]);

const VERBS = [
  "is",
  "contains",
  "starts",
  "ends",
  "matches",
  "in",
  "exists",
  "gt",
  "gte",
  "lt",
  "lte",
] as const;

type Verb = (typeof VERBS)[number];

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

function parseValue(name: string): Pick<Comparison, "source" | "key"> | undefined {
  if (Object.hasOwn(VALUES, name)) return { source: VALUES[name] as Source };
  for (const [prefix, source] of Object.entries(NAMED_VALUES)) {
    if (name.startsWith(prefix) && name !== prefix) return { source, key: name.slice(prefix.length) };
  }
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
  if (source === "path") {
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

function withMark(source: Source, text: string): string {
  const mark = source === "hash" ? "#" : source === "search" ? "?" : "";
  return !text || text.startsWith(mark) ? text : mark + text;
}

function toRegExp(pattern: string): RegExp {
  try {
    return pattern.startsWith("(?i)") ? new RegExp(pattern.slice(4), "i") : new RegExp(pattern);
  } catch (error) {
    throw new Mistake(`${(error as Error).message}.`);
  }
}

function toComparison(
  source: Source,
  verb: Verb,
  expected: unknown,
): Pick<Comparison, "operator" | "expected" | "decoded"> {
  const isUrl = URL_PARTS.has(source);
  switch (verb) {
    case "exists":
      return { operator: isUrl ? "filled" : "exists" };
    case "is":
      if (isUrl) return { operator: "isUrl", expected: toUrl(source, toText(expected)) };
      return typeof expected === "number"
        ? { operator: "eq", expected }
        : { operator: "is", expected: toText(expected) };
    case "in": {
      const items = Array.isArray(expected)
        ? expected.map(toText)
        : toText(expected)
            .split(",")
            .map((item) => item.trim());
      return isUrl
        ? { operator: "isUrlIn", expected: items.map((item) => toUrl(source, item)) }
        : { operator: "isIn", expected: items };
    }
    case "matches": {
      const pattern = toText(expected);
      // A pattern that spells out percent-encoding is meant for the address as it is sent.
      return { operator: verb, expected: toRegExp(pattern), decoded: isUrl && !/%[\da-f]{2}/i.test(pattern) };
    }
    case "contains":
    case "starts":
    case "ends": {
      const text = verb === "starts" ? withMark(source, toText(expected)) : toText(expected);
      return { operator: verb, expected: isUrl ? decode(text) : text, decoded: isUrl };
    }
    default: {
      const text = toText(expected);
      if (!text.trim() || !Number.isFinite(+text))
        throw new Mistake(`"${verb}" compares numbers, and "${text}" is not one.`);
      return { operator: verb satisfies Operator, expected: +text };
    }
  }
}

/** Parses `[value, operator, expected]`. `complain` gets the index of the part at fault. */
export function parseTriple(
  triple: unknown[],
  complain: (index: number | undefined, message: string) => void,
): Condition | undefined {
  const [writtenValue, writtenVerb, expected] = triple;
  const name = String(writtenValue)
    .trim()
    .replace(/^\$\{\s*(.*?)\s*\}$/, "$1");
  const value = parseValue(name);
  if (!value) {
    const key = name.split(".").slice(2).join(".") || "NAME";
    const known = [...Object.keys(VALUES), ...Object.keys(NAMED_VALUES).map((prefix) => prefix + key)];
    complain(0, `Unknown value "${name}". ${suggest(name, known)}`);
  }
  if (typeof writtenVerb !== "string")
    return void complain(undefined, "A condition is [value, operator, expected].");
  const parsed = parseVerb(writtenVerb);
  if (!parsed) {
    const known = [...VERBS, "is not", ...VERBS.slice(1, 7).map((verb) => `not ${verb}`)];
    complain(1, `Unknown operator "${writtenVerb}". ${suggest(writtenVerb, known)}`);
  }
  if (!value || !parsed) return;
  if (triple.length > 3 || (triple.length < 3 && parsed.verb !== "exists")) {
    return void complain(undefined, "A condition is [value, operator, expected].");
  }
  // The port counts only where the condition names one.
  if (value.source === "hostname" && /:\d/.test(String(expected))) value.source = "host";

  try {
    const label = [name, writtenVerb, JSON.stringify(expected)].join(" ").trim();
    const comparison = { ...value, ...toComparison(value.source, parsed.verb, expected), label };
    const negated = parsed.negated !== (parsed.verb === "exists" && String(expected) === "false");
    return negated ? { not: comparison } : comparison;
  } catch (error) {
    if (!(error instanceof Mistake)) throw error;
    complain(2, error.message);
  }
}
