import { expect, test } from "vitest";
import { toTest } from "./conditions/evaluate.ts";
import { toTree } from "./conditions/parse.ts";
import { visitorConditions } from "./runtime/definitions.ts";
import { kindOfSource } from "./visit-start.ts";

test.each([
  [
    "search",
    ["www.google.de", "com.google.android.googlequicksearchbox", "uk.search.yahoo.com", "www.bing.com"],
  ],
  ["social", ["t.co", "x.com", "lm.facebook.com", "com.linkedin.android"]],
  ["referral", ["mail.google.com", "research.example", "www.netflix.com", "plumbing.example", "mint.co"]],
])("a visit is %s by its referrer", (kind, hosts) => {
  expect(hosts.map((host) => kindOfSource("?fbclid=1", host))).toEqual(hosts.map(() => kind));
});

const holds = (written, visit) =>
  toTest(toTree(written))({ id: "a", inputs: {}, traits: [], seen: {}, ...visit });

test("outside a page, the request is the visit's first", () => {
  const visit = {
    url: new URL("https://shop.example/offer?utm_campaign=Spring"),
    referrer: "https://blog.example/a",
  };
  const conds = [
    ["v.visit.kind", "is", "campaign"],
    ["v.visit.source", "is", "blog.example"],
    ["v.visit.campaign", "is", "spring"],
    ["v.visit.landing", "is", "/offer"],
    ["v.returning", "is", false],
  ];
  expect(conds.filter((cond) => !holds(cond, visit))).toEqual([]);
  expect(holds(["v.returning", "is", true], { seen: { "+first": Date.now() - 3_600_000 } })).toBe(true);
});

test("a kind of source that does not exist is a mistake", () => {
  expect(() => toTree(["v.visit.kind", "is", "socail"])).toThrow(/never "socail".*social/);
});

test("conditions for entry no longer bind a visitor who has a choice", () => {
  const agent = { code: "a-test", conds: [["@plan", "is", "pro"]] };
  const entered = { seen: { "a-test": "B" } };
  const atEntry = visitorConditions({ ...agent, condsAt: "entry" });
  expect([holds(atEntry, {}), holds(atEntry, entered), holds(visitorConditions(agent), entered)]).toEqual([
    false,
    true,
    false,
  ]);
});
