import { type Source, through, type Value } from "./tree.ts";

const of = (source: Source, key?: string): Value => (key === undefined ? { source } : { source, key });

/** A page pushes these as inputs. A server fills them from its proxy's headers or its location database. */
export const LOCATION_INPUTS = ["ip", "country", "region", "city", "dma"];

export const userAgent = of("userAgent");
export const browser = through(userAgent, ["browser"]);
export const device = through(userAgent, ["device"]);
export const os = through(userAgent, ["os"]);
export const weekday = through(of("clock"), ["weekday"]);
const hour = through(of("clock"), ["hour"]);
const weekPart = through(of("clock"), ["weekPart"]);

export const VALUES: Record<string, Value> = {
  "v.loc": of("url"),
  "v.loc.qx": of("urlWithoutQuery"),
  "v.loc.host": of("hostname"),
  "v.loc.path": of("path"),
  "v.loc.hash": of("hash"),
  "v.loc.search": of("search"),
  "v.ref": of("referrer"),
  "v.ref.host": through(of("referrer"), ["hostOf"]),
  "v.ref.terms": through(of("referrer"), ["searchTerms"]),
  "v.visit.kind": of("visit", "kind"),
  "v.visit.source": through(of("visit", "source"), ["lower"]),
  "v.visit.medium": through(of("visit", "medium"), ["lower"]),
  "v.visit.campaign": through(of("visit", "campaign"), ["lower"]),
  "v.visit.landing": of("landing"),
  "v.returning": of("returning"),
  "v.traits": of("traits"),
  "v.qa": of("qa"),
  "v.consent": of("consent"),
  "v.id": of("visitorId"),
  "v.ua": userAgent,
  "v.browser": browser,
  "v.device": device,
  "v.os": os,
  "v.language": through(of("language"), ["lower"]),
  "v.time.hour": hour,
  "v.time.day": weekday,
  "v.time.weekPart": weekPart,
  locHourOfDay: hour,
  locDayOfWeek: weekday,
  locWeekPart: weekPart,
  "v.ip": of("input", "ip"),
  ...Object.fromEntries(LOCATION_INPUTS.slice(1).map((name) => [`v.geo.${name}`, of("input", name)])),
};

export const PREFIXES: Record<string, Source> = {
  "v.query.": "query",
  "v.cookie.": "cookie",
  "v.inputs.": "input",
  "@": "input",
  "v.reached.": "reached",
  "v.selected.": "selected",
};

export function valueNamed(name: string): Value | undefined {
  if (Object.hasOwn(VALUES, name)) return VALUES[name];
  for (const [prefix, source] of Object.entries(PREFIXES)) {
    if (name.startsWith(prefix) && name !== prefix) return of(source, name.slice(prefix.length));
  }
}

/** The attributes that GrowthBook's script fills in by itself. An input of the same name wins. */
export const AUTOMATIC_ATTRIBUTES: Record<string, Value> = {
  id: of("visitorId"),
  url: of("url"),
  path: of("path"),
  host: of("host"),
  query: of("search"),
  userAgent,
  browser,
  deviceType: through(device, ["deviceType"]),
  ...Object.fromEntries(
    ["Source", "Medium", "Campaign", "Term", "Content"].map((name) => [
      `utm${name}`,
      of("query", `utm_${name.toLowerCase()}`),
    ]),
  ),
};
