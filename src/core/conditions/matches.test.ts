import { existsSync, readFileSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { matches } from "./matches.ts";

const CASES = new URL("../../../../shared/cases/growthbook-conditions.json", import.meta.url);

test.skipIf(!existsSync(CASES))("GrowthBook's specification cases", () => {
  const cases = JSON.parse(readFileSync(CASES, "utf8"));
  expect(cases.length).toBeGreaterThan(100);
  expect(
    cases.filter(
      ([, condition, attributes, expected, groups]) =>
        matches(condition, attributes, { groups }) !== expected,
    ),
  ).toEqual([]);
});

afterEach(() => vi.useRealTimers());

const UA = {
  chrome:
    "Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/120.0.0.0 Safari/537.36",
  iphone:
    "Mozilla/5.0 (iPhone; CPU iPhone OS 11_2 like Mac OS X) AppleWebKit/604.1 (KHTML, like Gecko) Version/11.0 Mobile/15E148 Safari/604.1",
  tablet:
    "Mozilla/5.0 (Linux; Android 4.2.2; Tab) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/70.0 Safari/537.36",
  ie: "Mozilla/5.0 (Windows NT 6.1; Trident/7.0; rv:11.0) like Gecko",
};
const google = { referrer: "https://www.google.co.uk/search?q=good+coffee" };
const leaf = (type, value, more = {}) => ({ type, value, ...more });

// Each row is a condition, attributes that meet it, and attributes that do not.
test.each([
  [
    leaf("campaign", "sale", { match_type: "substring" }),
    { url: "https://a.example/?utm_campaign=big-sale" },
    { url: "https://a.example/" },
  ],
  [{ type: "query", name: "a" }, { url: "https://a.example/?a" }, {}],
  [
    leaf("cookies", "choc.*", { name: "c", match_type: "regex" }),
    { cookies: "a=1; c=chocolate" },
    { cookies: "cc=chocolate" },
  ],
  [leaf("custom_attribute", 9, { name: "Subscriber ID", match_type: "lt" }), { "Subscriber ID": 8 }, {}],
  [
    leaf("custom_tag", "America", { name: "t", match_type: "substring" }),
    { t: "South America" },
    { t: "Asia" },
  ],
  [leaf("custom_dimension", "1234", { name: "d" }), { d: 1234 }, { d: 123 }],
  [leaf("browser", "gc"), { userAgent: UA.chrome }, { userAgent: UA.tablet }],
  [leaf("browser", "mobile"), { userAgent: UA.iphone }, { userAgent: UA.chrome }],
  [leaf("browser_version", "gc"), { userAgent: UA.tablet }, { userAgent: `${UA.chrome} Edg/120.0` }],
  [
    leaf("browser_version", "safari11"),
    { userAgent: UA.iphone },
    { userAgent: UA.iphone.replace("Version/11", "Version/12") },
  ],
  [leaf("browser_version", "ie11"), { userAgent: UA.ie }, {}],
  [leaf("device", "tablet"), { userAgent: UA.tablet }, { userAgent: UA.iphone }],
  [leaf("platform", "ios_11"), { userAgent: UA.iphone }, { userAgent: UA.iphone.replace("11_2", "12_2") }],
  [
    leaf("platform", "android_4.1_4.3"),
    { userAgent: UA.tablet },
    { userAgent: UA.tablet.replace("4.2", "4.4") },
  ],
  [leaf("platform", "windows_7"), { userAgent: UA.ie }, { userAgent: UA.chrome }],
  [leaf("ip", "192.0.2.128/25", { match_type: "cidr" }), { ip: "192.0.2.200" }, { ip: "192.0.2.127" }],
  [leaf("ip", "2001:db8::/32", { match_type: "cidr" }), { ip: "2001:0db8:1::1" }, { ip: "2001:db9::" }],
  [leaf("ip", "192.0.", { match_type: "prefix" }), { ip: "192.0.2.1" }, {}],
  [leaf("language", "en"), { language: "en-GB" }, { language: "eng" }],
  [
    leaf("location", "US|CA|SANFRANCISCO"),
    { country: "us", region: "CA", city: "San Francisco" },
    { country: "US", region: "CA" },
  ],
  [
    leaf("referrer", "google.co.uk/search/", { match_type: "simple" }),
    google,
    { referrer: "https://google.co.uk/" },
  ],
  [leaf("source_type", "search"), google, { ...google, url: "https://a.example/?utm_campaign=x" }],
  [leaf("source_type", "direct"), {}, google],
  [
    leaf("time_and_day", "07:00_11:00_monday,tuesday"),
    { timezone: "Europe/Berlin" },
    { timezone: "Asia/Tokyo" },
  ],
  [
    JSON.stringify(["and", leaf("browser", "gc"), ["not", { type: "query", name: "a" }]]),
    { userAgent: UA.chrome },
    { userAgent: UA.chrome, url: "https://a.example/?a=1" },
  ],
  [["locHourOfDay", "gte", 12], { timezone: "Asia/Tokyo" }, {}],
  [["locWeekPart", "eq", "Weekend"], { timezone: "Pacific/Honolulu" }, {}],
  [["locDayOfWeek", "in", ["mon", "Friday"]], {}, { timezone: "Pacific/Honolulu" }],
  [["@total", "neq", 5], { total: 6 }, { total: "5.000000" }],
  [["v.ref.terms", "contains", "good coffee"], google, {}],
  [["v.device", "eq", "mobile"], { userAgent: UA.iphone }, {}],
  [["v.loc.path", "contains", "a"], { url: "https://a.example/a" }, {}],
  [
    ["or", { plan: "pro" }, ["@a", "eq", 1], leaf("custom_attribute", true, { name: "b" })],
    { b: true },
    { plan: "free" },
  ],
  [{ type: "premium" }, { type: "premium" }, {}],
  [{ joined: { $gte: "2024-07-23T20:06" } }, { joined: "2024-08-01" }, { joined: "2024-07-23" }],
  [
    { deviceType: "mobile", utmSource: "mail" },
    { userAgent: UA.tablet, url: "https://a.example/?utm_source=mail" },
    { utmSource: "mail" },
  ],
  [
    { email: { $ini: ["Someone@example.com"] } },
    { email: "someone@EXAMPLE.com" },
    { email: "other@example.com" },
  ],
  [{ "constructor.name": { $exists: false } }, {}, { constructor: { name: "x" } }],
  [{ $audience: "beta" }, { id: 2, plan: "pro" }, { id: 3, plan: "pro" }],
])("%j", (condition, yes, no) => {
  // A Monday.
  vi.useFakeTimers({ now: Date.UTC(2026, 0, 5, 8, 30) });
  const groups = {
    ids: [1, 2],
    beta: { type: "condition", condition: { plan: "pro", id: { $inGroup: "ids" } } },
  };
  const options = { groups, onMistake: (message) => expect.fail(message) };
  expect([matches(condition, yes, options), matches(condition, no, options)]).toEqual([true, false]);
});

test("nesting and groups that multiply are bounded", () => {
  const mistakes = [];
  const groups = Object.fromEntries(
    Array.from({ length: 20 }, (_, level) => [
      `g${level}`,
      { type: "condition", condition: Array(5).fill({ $audience: `g${level + 1}` }) },
    ]),
  );
  const deep = Array.from({ length: 10_000 }).reduce((inner) => ({ $and: [inner] }), {});
  for (const condition of [deep, { $audience: "g0" }])
    expect(matches(condition, {}, { groups, onMistake: (message) => mistakes.push(message) })).toBe(false);
  expect(mistakes.join()).toMatch(/64 levels.*5000 parts/);
});
