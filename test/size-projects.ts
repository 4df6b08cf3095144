import { agent, EVEN, onPath, script, setText } from "./projects.ts";

const endpoint = "https://ab.example.com/events";

export const SMALL = {
  endpoint,
  goals: [{ code: "g-buy", on: { click: "#buy" } }],
  agents: [
    agent(
      script("document.querySelector('h2').innerText = 'Hello World B';", { selector: "h2", prehide: true }),
      {
        conds: [["${v.loc.qx}", "is", "https://example.com/landing-page/"]],
        selector: "h2",
        js: "return document.title.length > 0",
      },
      { code: "a-hero", choices: EVEN },
    ),
  ],
};

export const TEXT_CHANGE = {
  ...SMALL,
  agents: [
    agent(
      setText("h2", "Hello World B"),
      { conds: [["${v.loc.qx}", "is", "https://example.com/landing-page/"]] },
      { code: "a-hero", choices: EVEN },
    ),
  ],
};

const conds = [
  ["${v.loc}", "is", "https://example.com/?a"],
  ["${v.loc.qx}", "in", ["https://example.com/"]],
  ["${v.loc.host}", "ends", ".com"],
  ["${v.loc.host}", "ends", ":8080"],
  ["${v.loc.path}", "matches", "^/p"],
  ["${v.loc.hash}", "starts", "a"],
  ["${v.loc.search}", "exists"],
  ["${v.ref}", "contains", "news"],
  ["${v.query.a}", "exists"],
  ["${v.cookie.a}", "in", ["b"]],
  ["${v.traits}", "is", "status:vip"],
  ["${v.qa}", "is", false],
  ["${v.consent}", "is", true],
  ...["is", "gt", "gte", "lt", "lte"].map((operator) => ["${v.inputs.n}", operator, 1]),
];

const triggers = { click: "a", submit: "form", visible: "p", url: onPath("/a"), event: "a" };

const actions = [
  script("go()", { prehide: true, watch: true, watch_sel: "b", confirm: true, ext: true, ctx: true }),
  setText("x-a >>> p + p", "Text"),
  { module: "wa-set-html", selector: "p", html: "<b>Text</b>" },
  { module: "wa-set-attr", selector: "p", name: "title", value: "Text" },
  { module: "wa-set-class", selector: "p", add: "a" },
  { module: "wa-set-style", selector: "p", style: { color: "red" } },
  { module: "wa-show", selector: "p" },
  { module: "wa-hide", selector: "p" },
  { module: "wa-insert", selector: "p", html: "<b>Text</b>" },
  { module: "wa-move", selector: "p", target: "a" },
  { module: "wa-css", css: "p{color:red}" },
  { module: "wa-redirect", url: "/b" },
];

/** Every action, trigger and setting, and the conditions on URL, cookies, inputs and traits. */
export const EVERY_PAGE_FEATURE = {
  endpoint,
  previewToken: "k3J9x0Qm7Zt2Lw8R",
  consent: "required",
  hydration: "react",
  cookieDomain: ".example.com",
  dataLayer: "dataLayer",
  traits: { status: ["vip"] },
  goals: [{ code: "g-buy", on: triggers, value: { min: 0, max: 1000 } }],
  viewStates: [{ code: "cart", on: triggers }],
  agents: [
    agent(
      actions,
      { conds: onPath("/a"), vstates: ["cart"], selector: "p", js: "return true" },
      { conds, coverage: 0.5, salt: "s", choices: [{ code: "A" }, { code: "B", md: { a: 1 } }] },
    ),
    agent(script("go()"), {}, { code: "a-paused", status: "paused", pausedAt: "B" }),
  ],
};

/** Those actions and triggers, with no other setting. */
export const EVERY_ACTION = {
  endpoint,
  goals: [{ code: "g-buy", on: triggers }],
  agents: [agent(actions, { conds: onPath("/a") })],
};

const allDialects = [
  {
    a: 1,
    "b.c": { $ini: ["a"], $vgt: "1.0.0", $gte: 1, $lt: 1, $lte: 1 },
    c: { $all: ["a"], $size: 1 },
    d: [1],
    email: "a@example.com",
    deviceType: "mobile",
    id: "a",
  },
  ...Object.entries({
    browser: "gc",
    platform: "ios",
    language: "en",
    location: "US",
    source_type: "search",
    time_and_day: "07:00_11:00_monday",
    code: "a",
  }).map(([type, value]) => ({ type, value })),
  { type: "ip", match_type: "cidr", value: "192.0.2.0/24" },
  { type: "referrer", match_type: "simple", value: "example.com" },
  { type: "event", name: "g-buy" },
  { type: "first_session" },
  ["v.ref.terms", "contains", "a"],
  ["locHourOfDay", "gt", 1],
  ["locWeekPart", "eq", "weekend"],
];

const API_AGENT = { code: "a-api", choices: EVEN };

const FLAG = {
  "flags/f.json": { key: "f", defaultValue: false, rules: [{ condition: { plan: "pro" }, force: true }] },
};

export const EVERYTHING = {
  ...EVERY_PAGE_FEATURE,
  geo: { inputs: true },
  rules: [{ conds: allDialects, features: ["a:b"], segment: "a" }],
  flowlets: [{ code: "f", commands: [{ a: "a-api" }] }],
  agents: [
    ...EVERY_PAGE_FEATURE.agents,
    { ...API_AGENT, namespace: ["n", 0, 1], hashAttribute: "a", fixed: [{ conds: [], choice: "B" }] },
  ],
};

/** The two parts of the runtime that depend on what an action says, and not on its kind. */
const RARE_CASES = agent(
  [
    { module: "wa-set-attr", selector: "a", name: "href", value: "/b" },
    script("await go()", { selector: "p" }),
  ],
  {},
  { code: "a-rare" },
);

export const withRareCases = (project) => ({ ...project, agents: [...project.agents, RARE_CASES] });

/** One more text change, whose selector has our own pseudo-classes. */
export const withSelector = (project, selector) => ({
  ...project,
  agents: [...project.agents, agent(setText(selector, "Buy"), {}, { code: "a-card" })],
});

export const BY_TEXT_AND_ORDER = '.card:has-text("Sale Item"):nth-match(2) .btn';

export const BY_OLD_ADDRESS = 'a:had([href="/cart"])';

/** The settings for a site with other tools and domains. */
export const withSiteTools = (project) => ({
  ...project,
  consentPlatform: "google",
  analytics: ["ga4"],
  globalPrivacyControl: "tracking",
  linkDomains: ["example.com", "pay.example.net"],
  goals: [...project.goals, { code: "g-order", value: { from: ".total", currency: "USD" } }],
  agents: [
    ...project.agents,
    agent(
      { module: "wa-redirect", url: "https://example.com/#/new" },
      { conds: [["${v.loc.hash}", "is", "#/old"]] },
      { code: "a-away", conds: [["${v.visit.campaign}", "is", "spring"]], condsAt: "entry" },
    ),
  ],
});

/**
 * In bytes of gzip: a ceiling, which stops growth, and the project's limit where it has set one. A ceiling above
 * its limit is a miss, which docs/performance.md states.
 */
export const BUDGETS = [
  ["One script agent and a click goal", SMALL, 5300, 5300],
  ["A text change and a click goal", TEXT_CHANGE, 7710, 7200],
  ["That, with a change by text and order", withSelector(TEXT_CHANGE, BY_TEXT_AND_ORDER), 8600],
  ["Every action and trigger", EVERY_ACTION, 13_350, 11_500],
  ["Every page feature", EVERY_PAGE_FEATURE, 15_560, 11_500],
  ["Every page feature, every condition and the Runtime API", EVERYTHING, 20_500, 16_000],
  ["That, with rare cases, other tools and other domains", withSiteTools(withRareCases(EVERYTHING)), 23_000],
  ["The first, with the Runtime API", { ...SMALL, agents: [...SMALL.agents, API_AGENT] }, 9100],
  ["The first, with a flag", { ...SMALL, files: FLAG, inlineExperiments: false }, 7750],
  ["The first, with a flag and conditions in inline experiments", { ...SMALL, files: FLAG }, 13_600],
];
