import { suggest } from "../nearest.ts";
import { normalizeUrl } from "./operators.ts";
import { compare, inside, labelOf, type Place, pattern, refuse, WEEKDAYS } from "./parser.ts";
import { bits, placeName, withoutQuery } from "./transforms.ts";
import { type Condition, NEVER, type Operator, through, type Value } from "./tree.ts";
import { browser, device, os, userAgent, weekday } from "./values.ts";

interface Leaf {
  place: Place;
  name: string;
  value: unknown;
  match: string;
  /** Makes a comparison that carries the leaf's label. */
  test(of: Value, operator: Operator, expected?: unknown): Condition;
}

type Reader = (leaf: Leaf) => Condition;

const KEYS = ["type", "name", "value", "match_type", "match"];
const BROWSERS: Record<string, string> = {
  gc: "chrome",
  ff: "firefox",
  ie: "ie",
  edge: "edge",
  safari: "safari",
  opera: "opera",
  ucbrowser: "ucbrowser",
};
/** The "Windows NT" version in the user agent of each release. */
const WINDOWS: Record<string, string> = { 7: "6.1", 8: "6.2", "8.1": "6.3", 10: "10.0" };
const SEARCH_ENGINES = /(^|\.)(google|bing|yahoo|duckduckgo|baidu|yandex|ecosia|naver|ask)\.[a-z.]{2,7}$/;
const ORDERINGS: Record<string, Operator> = { gt: "gt", ge: "gte", lt: "lt", le: "lte" };

const refuseUnknown = ({ place }: Leaf, key: string, written: unknown, known: string[]) =>
  refuse(inside(place, key), `Unknown ${key} ${JSON.stringify(written)}. ${suggest(String(written), known)}`);

const input = (key: string): Value => ({ source: "input", key });

function byMatch(leaf: Leaf, of: Value, extra: string[] = []): Condition {
  const { match, value, test, place } = leaf;
  if (match === "exists") return test(of, "exists");
  if (!["string", "number", "boolean"].includes(typeof value))
    return refuse(place, `The match type "${match}" needs a "value".`);
  if (match === "exact")
    return typeof value === "number" ? test(of, "eq", value) : test(of, "is", String(value));
  if (match === "substring") return test(of, "contains", String(value));
  if (match === "regex") {
    const expression = pattern(inside(place, "value"), value);
    return expression ? test(of, "matches", expression) : NEVER;
  }
  if (!Object.hasOwn(ORDERINGS, match))
    return refuseUnknown(leaf, "match_type", match, [
      "exists",
      "exact",
      "substring",
      "regex",
      ...Object.keys(ORDERINGS),
      ...extra,
    ]);
  return Number.isFinite(Number(value))
    ? test(of, ORDERINGS[match] as Operator, Number(value))
    : refuse(place, `"${match}" compares numbers.`);
}

const named =
  (read: Reader): Reader =>
  (leaf) =>
    leaf.name ? read(leaf) : refuse(leaf.place, '"name" is missing.');

const fromInput = named((leaf) => byMatch(leaf, input(leaf.name)));

const word = ({ value }: Leaf) => String(value).trim().toLowerCase();

const browserVersion: Reader = (leaf) => {
  const [, family = "", major] = /^([a-z]+)(\d*)$/.exec(word(leaf)) ?? [];
  if (!Object.hasOwn(BROWSERS, family))
    return refuseUnknown(leaf, "value", leaf.value, Object.keys(BROWSERS));
  const version = new RegExp(`(MSIE |rv:|Version/|Firefox/|Chrome/)${major}\\.`);
  return {
    all: [
      leaf.test(browser, "is", BROWSERS[family]),
      ...(major ? [leaf.test(userAgent, "matches", version)] : []),
    ],
  };
};

const deviceKind: Reader = (leaf) => {
  const kinds = ["iphone", "ipad", "mobile", "tablet", "desktop"];
  const kind = word(leaf);
  if (!kinds.includes(kind)) return refuseUnknown(leaf, "value", leaf.value, kinds);
  if (kind === "iphone") return leaf.test(userAgent, "contains", "iPhone");
  if (kind === "ipad") return leaf.test(userAgent, "contains", "iPad");
  // Here "mobile" and "tablet" mean those of other makers.
  return { all: [leaf.test(device, "is", kind), { not: leaf.test(userAgent, "matches", /iPad|iPhone/) }] };
};

const platform: Reader = (leaf) => {
  const systems = ["ios", "android", "windows phone", "blackberry", "windows", "mac os", "linux"];
  const [system = "", ...versions] = word(leaf).split("_");
  if (system === "desktop" || system === "mobile")
    return leaf.test(device, "isIn", new Set(system === "desktop" ? [system] : [system, "tablet"]));
  if (!systems.includes(system) || versions.some((part) => !/^\d+(\.\d+)?$/.test(part)))
    return refuseUnknown(leaf, "value", leaf.value, [...systems, "mobile", "desktop"]);
  const isSystem = leaf.test(os, "is", system);
  const [from] = versions;
  if (!from) return { all: [isSystem] };
  let numbers = system === "windows" ? WINDOWS[from] : from;
  // Optimizely's one range of versions.
  if (word(leaf) === "android_4.1_4.3") numbers = "4.[123]";
  // Apple's user agents write 10.15 as 10_15.
  const version = new RegExp(`(OS|OS X|Android|NT) ${numbers?.replace(".", "[._]")}(?!\\d)`);
  return { all: [isSystem, leaf.test(userAgent, "matches", version)] };
};

const ip: Reader = (leaf) => {
  if (leaf.match === "prefix") return leaf.test(input("ip"), "starts", String(leaf.value));
  if (leaf.match !== "cidr") return byMatch(leaf, input("ip"), ["cidr", "prefix"]);
  const [, address = "", size] = /^([\da-f:.]+)\/(\d+)$/.exec(word(leaf)) ?? [];
  // `bits` writes every address as 128 bits, of which an IPv4 address takes the last 32.
  const length = Number(size) + (address.includes(":") ? 0 : 128 - 32);
  const isAddress = /^(\d+\.){3}\d+$|:/.test(address) && /^[01]{128}$/.test(bits(address));
  if (!isAddress || !(length <= 128))
    return refuse(inside(leaf.place, "value"), 'Expected a network, such as "192.0.2.0/24".');
  return {
    all: [
      leaf.test(input("ip"), "exists"),
      leaf.test(through(input("ip"), ["bits"]), "starts", bits(address).slice(0, length)),
    ],
  };
};

const location: Reader = ({ value, test, place }) => {
  const parts = typeof value === "string" ? value.split("|").map(placeName) : [];
  const is = (key: string, name: unknown) => test(through(input(key), ["placeName"]), "is", name);
  const dma = /^(?:DMA)?(\d{3})$/.exec(String(parts.at(-1)))?.[1];
  if (dma) return is("dma", dma);
  if (!parts[0] || parts.length > 3)
    return refuse(
      place,
      'Expected a location such as "US", "US|CA" or "US|CA|SANFRANCISCO", or a DMA number.',
    );
  return {
    all: parts.flatMap((name, index) =>
      name ? is(["country", "region", "city"][index] as string, name) : [],
    ),
  };
};

const sourceType: Reader = (leaf) => {
  const referrer: Value = { source: "referrer" };
  const campaign = leaf.test({ source: "query", key: "utm_campaign" }, "exists");
  const search = leaf.test(through(referrer, ["hostOf"]), "matches", SEARCH_ENGINES);
  const referred = leaf.test(referrer, "filled");
  const kinds: Record<string, Condition[]> = {
    direct: [{ not: referred }],
    search: [search],
    referral: [referred, { not: search }],
  };
  if (word(leaf) === "campaign") return campaign;
  if (!Object.hasOwn(kinds, word(leaf)))
    return refuseUnknown(leaf, "value", leaf.value, [...Object.keys(kinds), "campaign"]);
  return { all: [{ not: campaign }, ...(kinds[word(leaf)] as Condition[])] };
};

const TIME = String.raw`(?:[01]?\d|2[0-3]):[0-5]\d`;
const TIME_AND_DAYS = new RegExp(`^(${TIME})_(${TIME})_(.+)$`);

function minuteOfDay(time: string): number {
  const [hours, minutes] = time.split(":");
  return Number(hours) * 60 + Number(minutes);
}

const timeAndDay: Reader = (leaf) => {
  const [, from, to, dayNames] = TIME_AND_DAYS.exec(word(leaf)) ?? [];
  const days = dayNames?.split(",").map((day) => WEEKDAYS.indexOf(day.trim()));
  if (!from || !to || !days || days.includes(-1))
    return refuse(inside(leaf.place, "value"), 'Expected a time such as "07:00_11:00_monday,tuesday".');
  const start = minuteOfDay(from);
  const end = minuteOfDay(to);
  const minute = through({ source: "clock" }, ["minute"]);
  const bounds = [leaf.test(minute, "gte", start), leaf.test(minute, "lte", end)];
  // A span that ends before it starts runs past midnight.
  return {
    all: [leaf.test(weekday, "among", new Set(days)), start <= end ? { all: bounds } : { any: bounds }],
  };
};

const READERS: Record<string, Reader> = {
  campaign: (leaf) => byMatch(leaf, { source: "query", key: "utm_campaign" }),
  query: named((leaf) => byMatch(leaf, { source: "query", key: leaf.name })),
  cookies: named((leaf) => byMatch(leaf, { source: "cookie", key: leaf.name })),
  custom_attribute: fromInput,
  custom_tag: fromInput,
  custom_dimension: fromInput,
  browser: (leaf) => {
    if (/^(mobile|android|blackberry|windows phone)$/.test(word(leaf))) return platform(leaf);
    // This older type names the browser on desktops only.
    return /^ip(ad|hone)$/.test(word(leaf))
      ? deviceKind(leaf)
      : { all: [leaf.test(device, "is", "desktop"), browserVersion(leaf)] };
  },
  browser_version: browserVersion,
  device: deviceKind,
  platform,
  event: named((leaf) => leaf.test({ source: "reached", key: leaf.name }, "filled")),
  code: (leaf) =>
    typeof leaf.value === "string"
      ? leaf.test({ source: "code", key: leaf.value }, "filled")
      : refuse(leaf.place, '"value" must be code.'),
  ip,
  language: (leaf) =>
    /^[a-z]{2,3}(-[a-z\d]+)?$/.test(word(leaf))
      ? leaf.test({ source: "language" }, "matches", new RegExp(`^${word(leaf)}(-|$)`, "i"))
      : refuse(inside(leaf.place, "value"), 'Expected a language, such as "en" or "en-gb".'),
  location,
  first_session: (leaf) => {
    const isFirst = leaf.test(through({ source: "firstSeen" }, ["isRecent"]), "filled");
    return word(leaf) === "false" ? { not: isFirst } : isFirst;
  },
  referrer: (leaf) => {
    const referrer: Value = { source: "referrer" };
    if (leaf.match === "exists") return leaf.test(referrer, "filled");
    if (leaf.match !== "simple") return byMatch(leaf, referrer, ["simple"]);
    const written = String(leaf.value);
    return leaf.test(
      through(referrer, ["withoutQuery"]),
      "isUrl",
      normalizeUrl(withoutQuery(written.includes("//") ? written : `//${written}`) as string),
    );
  },
  source_type: sourceType,
  time_and_day: timeAndDay,
};

/** A GrowthBook object may also have a "type", but not with only Optimizely's keys beside it. */
export function isOptimizelyLeaf(fields: Record<string, unknown>): boolean {
  const keys = Object.keys(fields);
  if (typeof fields.type !== "string") return false;
  if (Object.hasOwn(READERS, fields.type))
    return keys.length === 1
      ? fields.type === "first_session"
      : keys.some((key) => key !== "type" && KEYS.includes(key));
  return keys.every((key) => KEYS.includes(key)) && keys.some((key) => /^(value|match)/.test(key));
}

export function parseOptimizely(fields: Record<string, unknown>, place: Place): Condition {
  const type = fields.type as string;
  const { name, value } = fields;
  const match = String(
    fields.match_type ?? fields.match ?? (value == null ? "exists" : "exact"),
  ).toLowerCase();
  const label = labelOf(`${type}${name ? `:${name}` : ""}`, match, value);
  const leaf: Leaf = {
    place,
    name: typeof name === "string" ? name : "",
    value,
    match,
    test: (of, operator, expected) =>
      compare(place, { ...of, operator, ...(expected !== undefined && { expected }), label }),
  };
  const stray = Object.keys(fields).find((key) => !KEYS.includes(key));
  if (stray) return refuse(inside(place, stray), `Unknown key "${stray}". ${suggest(stray, KEYS)}`);
  return Object.hasOwn(READERS, type)
    ? (READERS[type] as Reader)(leaf)
    : refuseUnknown(leaf, "type", type, Object.keys(READERS));
}
