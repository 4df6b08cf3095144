import fc from "fast-check";
import { expect, test } from "vitest";
import { agent, setText, writeProject } from "../../../test/projects.ts";
import { matches } from "../../core/conditions/matches.ts";
import { loadProject } from "../load.ts";
import { isPublic } from "../project.ts";

const warningsOf = async (project) => (await loadProject(writeProject(project))).warnings;
const toTriple = (written) => {
  const [, part, operator, text] = /^(\S+) (\S+) (.*)$/.exec(written);
  return [{ url: "${v.loc}", ref: "${v.ref.host}" }[part] ?? `\${v.loc.${part}}`, operator, text];
};
const withCondition = (written) => ({
  agents: [agent([], { conds: [["${v.loc.path}", "exists"], toTriple(written)] })],
});

test.each([
  ["url is https://www.example.com/*", '"like"'],
  ["host is *.example.com", '"like"'],
  ["path in /a,/shop/*", '"like"'],
  ["path starts /blog/*", '"like"'],
  ["qx starts www.example.com/x", '"https://www.example.com/x"'],
  ["url starts /pricing", "v.loc.path"],
  ["url starts https://WWW.Example.com/X", '"https://www.example.com/X"'],
  ["qx ends www.example.com", '"www.example.com/"'],
  ["path starts pricing", '"/pricing"'],
  ["path contains example.com/pricing", '"/pricing"'],
  ["qx contains /pricing?plan=pro", "v.query"],
  ["path ends #top", "v.loc"],
  ["host contains https://example.com/", '"example.com"'],
  ["host ends Example.com", '"example.com"'],
  ["host contains münchen.de", "xn--mnchen-3ya.de"],
  ["ref is https://google.com", '"google.com"'],
  ["path matches /^\\/pricing/", '"^/pricing"'],
  ["path matches /pricing$/i", '"(?i)pricing$"'],
  ["path matches ^pricing", '"/pricing"'],
  ["qx matches ^/pricing", "v.loc.path"],
  ["path matches /p\\?id=\\d+", "v.query"],
  ["path contains /pricing ", 'Write "/pricing"'],
  ["path starts  /pricing", 'Write "/pricing"'],
  ["path is /black–friday", "typographic"],
  ["qx like example.com/*", '"https://example.com/"'],
  ["path like pricing/*", 'For "pricing/" write "/pricing/"'],
  ["host like https://*.example.com", 'Take out "https://"'],
  ["path like /shop/.*", "dot"],
  ["path starts ^/pricing", '"matches"'],
  ["path is /a, /b", '"in"'],
  ["path is /products/:id", '"like"'],
  ["path matches /pricing/i", '"(?i)pricing"'],
  ["qx starts htps://example.com", "misspelt"],
  ["qx starts https:/example.com", "misspelt"],
  ["qx starts https://https://example.com", "twice"],
  ["qx starts https://example.com:443/x", '"https://example.com/x"'],
  ["url starts https://example.com?x=1", '"https://example.com/?x=1"'],
  ["qx ends example.com", '"example.com/"'],
])("%s is named at its place, with the fix", async (written, fix) => {
  const warnings = await warningsOf(withCondition(written));
  expect(warnings).toMatchObject([{ message: expect.stringContaining(fix) }]);
  expect(warnings[0].path.slice(-2)).toEqual(["conds", 1]);
});

test.each([
  "url is https://example.com",
  "url starts http",
  "url starts https:",
  "url is https://example.com/?x=1",
  "path is /wiki/C%23",
  "url contains /pricing?plan=pro",
  "qx contains example.com/x",
  "path contains pricing",
  "path ends .html",
  "path contains /my page",
  "path starts /größe",
  "path matches /blog/",
  "path matches ^/?pricing/?$",
  "path matches ^/p/[^?#]+/\\d{2,4}$",
  "path matches ^(pricing|/plans)",
  "qx matches ^https?://(www\\.)?example\\.com/",
  "qx matches ^https?://example\\.com/",
  "host matches ^[A-Z]\\w+\\.example\\.com$",
  "host ends .example.com",
  "host is localhost:3000",
  "hash starts /cart",
  "search contains plan=pro",
  "host like *.example.com",
  "url like https://*.example.com/*/a/*/b/*?x=*",
  "path like */pricing",
])("%s gets no warning", async (written) => {
  expect(await warningsOf(withCondition(written))).toEqual([]);
});

test.each([
  ["url like https://www.example.com/*", "https://www.example.com/", "https://www.example.com.evil.test/"],
  ["host like *.example.com", "https://a.b.example.com/x", "https://example.com/"],
  ["path like /p/*/reviews", "https://example.com/P/mug/Reviews/", "https://example.com/p/mug/reviews/2"],
  ["path like /größe/(*)", "https://example.com/gr%C3%B6%C3%9Fe/(9)", "https://example.com/größe/9"],
  ["path like /", "https://example.com/", "https://example.com/a"],
  ["search like plan=*", "https://example.com/?plan=pro", "https://example.com/?x=1"],
])("%s holds on %s and not on %s", (written, ...urls) => {
  expect(urls.map((url) => matches([toTriple(written)], { url }))).toEqual([true, false]);
});

test("like agrees with the plain pattern for its wildcards", () => {
  const text = (...letters) => fc.string({ unit: fc.constantFrom(...letters), minLength: 1, maxLength: 8 });
  const agrees = (pattern, name) =>
    matches([["@name", "like", pattern]], { name }) ===
    new RegExp(`^${pattern.replaceAll("*", ".*")}$`).test(name);
  fc.assert(fc.property(text("a", "1", "*"), text("a", "1"), agrees), { seed: 1, numRuns: 2000 });
});

const acting = (action) => ({ agents: [agent(action)] });
const insert = (html) => acting({ module: "wa-insert", selector: "p", html });
const link = (value) => acting({ module: "wa-set-attr", selector: "a", name: "href", value });
const weighted = (weight) => ({
  agents: [agent([], {}, { choices: [{ code: "A", weight }, { code: "B" }] })],
});

test.each([
  ["curly quotes", acting(setText("[data-id=“buy”]", "x"))],
  ["curly quotes", { goals: [{ code: "g", on: { click: "[name=‘buy’]" } }] }],
  ["typographic dash", acting(setText(".btn–primary", "x"))],
  ["curly quotes", insert("<a href=“/sale”>Sale</a>")],
  ["curly quotes", acting({ module: "wa-css", css: "p::after { content: “!” }" })],
  ["Remove the tags", acting({ module: "wa-css", css: "<style>p { color: red }</style>" })],
  ['Start it with "https://"', link("www.example.com/b")],
  ['Start it with "https://"', insert('<p><img src="cdn.example.de/a.png"></p>')],
  ["mailto:", link("hi@example.com")],
  ["quotes", link("“/b”")],
  ["Remove the backticks", acting({ module: "wa-css", css: "```css\np { color: red }\n```" })],
  ["visitors get this agent", { agents: [agent([], {}, { tags: ["c-wa", "c-qa, sale"] })] }],
  ["Name your own domain", { cookieDomain: ".com" }],
  ["Name your own domain", { cookieDomain: "co.uk" }],
  ["Name your own domain", { cookieDomain: "myshopify.com" }],
  ["it gets 1.10% of visitors", weighted(90)],
  ["it gets 66.67% of visitors", weighted(0.5)],
])("a warning says: %s", async (words, project) => {
  expect(await warningsOf(project)).toMatchObject([{ message: expect.stringContaining(words) }]);
});

test.each([
  acting(setText('[title="“Buy” – now"]', "It’s “new”")),
  insert('<p title="“Hi”">It’s <img src="logo.png"> x = “y”</p>'),
  acting({ module: "wa-css", css: 'q::before { content: "“" } /* it’s <style> */' }),
  link("sale.html"),
  { cookieDomain: ".example.co.uk" },
  weighted(3),
])("%j gets no warning", async (project) => {
  expect(await warningsOf(project)).toEqual([]);
});

test.each(["c\u2011qa", "C – QA", "c\u2212qa\u200b", "ｃ－ｑａ"])(
  "the tag %s keeps a draft from visitors",
  async (tag) => {
    const { agents } = await loadProject(
      writeProject({ agents: [agent([], {}, { tags: ["c\u2011wa", tag] })] }),
    );
    expect(agents.map(isPublic)).toEqual([false]);
  },
);
