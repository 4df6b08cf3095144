import { expect, test } from "vitest";
import { agent, onPath, setText, writeProject } from "../../../test/projects.ts";
import { loadProject } from "../load.ts";

const redirect = (url, changeSet = {}, fields = {}) =>
  agent({ module: "wa-redirect", url }, changeSet, fields);
const at = (url) => ({ conds: [["${v.loc.qx}", "is", url]] });
const WWW = at("https://www.example.com/sale");

async function warningsOf(agents, settings = {}) {
  const { warnings } = await loadProject(writeProject({ agents: [agents].flat(), ...settings }));
  return warnings.map(({ message }) => message);
}

test("a redirect to a sibling subdomain is warned of at its address, with both remedies", async () => {
  const { warnings } = await loadProject(
    writeProject({ agents: [redirect("https://shop.example.com/", WWW)] }),
  );
  expect(warnings).toMatchObject([
    {
      file: "agents/000.json",
      message:
        'This redirect from www.example.com to shop.example.com loses the visitor, so the goals that they reach there are not counted. In waxwing.json, set "cookieDomain" to "example.com", or add "shop.example.com" to "linkDomains".',
    },
  ]);
  expect(warnings[0].path.at(-1)).toBe("url");
});

test.each([
  ["another domain", "https://example.net/", {}],
  ["the bare domain", "https://example.com/", {}],
  ["a domain that only ends alike", "https://myexample.net/", { linkDomains: ["example.net"] }],
  ["the parent of a linked domain", "https://example.net/", { linkDomains: ["pay.example.net"] }],
  ["a domain, when only the tested one is linked", "https://example.net/", { linkDomains: ["example.com"] }],
  ["a host outside cookieDomain", "https://example.net/", { cookieDomain: "example.com" }],
  ["cookieDomain, from outside it", "https://a.example.net/", { cookieDomain: "example.net" }],
])("a redirect to %s loses the visitor", async (_, url, settings) => {
  expect(await warningsOf(redirect(url, WWW), settings)).toContainEqual(
    expect.stringContaining(`from www.example.com to ${new URL(url).host} loses`),
  );
});

test.each([
  ["a path", "/new", {}],
  ["the same host", "https://WWW.example.com/new", {}],
  ["a sibling under cookieDomain", "https://shop.example.com/", { cookieDomain: ".Example.com" }],
  ["a linked domain", "https://example.net/", { linkDomains: ["example.net"] }],
  ["a linked domain's subdomain", "https://pay.example.net/", { linkDomains: [".Example.net"] }],
])("a redirect to %s keeps the visitor", async (_, url, settings) => {
  expect(await warningsOf(redirect(url, WWW), settings)).toEqual([]);
});

test("a public suffix is not suggested as cookieDomain", async () => {
  const [message] = await warningsOf(redirect("https://b.co.uk/", at("https://a.co.uk/")));
  expect(message).toMatch(/In waxwing.json, add "b.co.uk" to "linkDomains"/);
});

test.each([
  [[["${v.loc.host}", "is", "a.example:8080"]]],
  [[["${v.loc.host}", "in", ["b.example", "a.example"]]]],
  [[["${v.loc}", "starts", "https://a.example"]]],
  [[["${v.loc}", "contains", "//a.example/sale"]]],
  [["or", ["${v.loc.host}", "is", "b.example"], ["${v.loc}", "is", "https://a.example/?x=1"]]],
  [[...onPath("/"), ["${v.loc.host}", "is", "a.example"]]],
  [{ host: "a.example" }],
])("the tested host is read from %j", async (conds) => {
  expect(await warningsOf(redirect("https://b.example/", { conds }))).toEqual([
    expect.stringContaining("from a.example to b.example"),
  ]);
});

test("the agent's own conditions narrow the hosts too", async () => {
  const either = { conds: [["${v.loc.host}", "in", "a.example, b.example"]] };
  const only = { conds: [["${v.loc.host}", "is", "b.example"]] };
  expect(await warningsOf(redirect("https://b.example/new", either, only))).toEqual([]);
});

const other = (url) => agent(setText("h1", "B"), at(url), { code: "a-other" });
const UNKNOWN = [expect.stringContaining("Unless its page is on b.example, this redirect loses the visitor")];
const goalAt = (url) => ({ goals: [{ code: "g-buy", on: { url: at(url).conds } }] });

test.each([
  ["nothing names a host", {}, [], {}, UNKNOWN],
  ["a host is only ruled out", { conds: [["${v.loc.host}", "is not", "b.example"]] }, [], {}, UNKNOWN],
  [
    "one alternative has no host",
    { conds: ["or", at("https://b.example/").conds, onPath("/")] },
    [],
    {},
    UNKNOWN,
  ],
  ["it is edited elsewhere", { _ipe_url: "https://a.example/" }, [], {}, UNKNOWN],
  ["another test is elsewhere", {}, [other("https://a.example/")], goalAt("https://b.example/"), UNKNOWN],
  ["it is edited on that host", { _ipe_url: "https://b.example/" }, [other("https://a.example/")], {}, []],
  ["it is edited locally", { _ipe_url: "http://localhost:3000/" }, [other("https://b.example/")], {}, []],
  ["a part of the address names it", { conds: [["${v.loc}", "contains", "b.example/sale"]] }, [], {}, []],
  ["a pattern names it", { conds: [["${v.loc}", "matches", "^https?://b\\.example/"]] }, [], {}, []],
  [
    "a pattern names another",
    { conds: [["${v.loc}", "matches", "^https?://a\\.example/"]] },
    [],
    {},
    UNKNOWN,
  ],
  ["the goal is on that host", {}, [], goalAt("https://b.example/thanks"), []],
  ["regress visits that host", {}, [], { regress: { baseUrl: "https://b.example" } }, []],
  ["cookieDomain covers it", {}, [], { cookieDomain: "b.example" }, []],
  ["linkDomains covers it", {}, [], { linkDomains: ["b.example"] }, []],
])("without a host in the conditions, when %s", async (_, changeSet, others, settings, expected) => {
  const tested = redirect("https://b.example/new", { conds: onPath("/"), ...changeSet });
  expect(await warningsOf([tested, ...others], settings)).toEqual(expected);
});

test("cookieDomain should cover each tested host that is not linked", async () => {
  const tested = other("https://example.net/");
  expect(await warningsOf(tested, { cookieDomain: "example.com" })).toEqual([
    '"cookieDomain" has no effect on example.net, where a test runs: that host is not under example.com.',
  ]);
  expect(await warningsOf(tested, { cookieDomain: "example.com", linkDomains: ["example.net"] })).toEqual([]);
});

test("a top-level domain in linkDomains is warned of", async () => {
  expect(await warningsOf([], { linkDomains: ["localhost", "com"] })).toEqual([
    expect.stringContaining('every site under ".com"'),
  ]);
});
