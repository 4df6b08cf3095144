import fc from "fast-check";
import { expect, test } from "vitest";
import { matchesOf, selectorFor } from "./index.ts";

const selectorIn = (html) => {
  document.body.innerHTML = html;
  return selectorFor(document.querySelector("[title]"));
};

test.each([
  ["#buy", '<a title id="buy" data-testid="cta" class="button"></a>'],
  ['[data-testid="cta"]', '<a title id=":r1:" data-v-7ba5bd90 data-testid="cta" class="button"></a>'],
  [".hero__title", '<p title class="active mt-4 text-lg hero__title"></p>'],
  [".heroTitle", '<p title class="heroTitle"></p>'],
  ["#plans .price", '<p class="price"></p><div id="plans"><div><p title class="price"></p></div></div>'],
  [".list > li:nth-of-type(2)", '<ul class="list"><li></li><li title></li></ul>'],
])("%s", (selector, html) => {
  expect(selectorIn(html)).toBe(selector);
});

test.each([
  "css-1x2y3z",
  "css-abcdef",
  "sc-bdVaJa",
  "bdVaJa",
  "kZxYwq",
  "Hero_title__a1B2c",
  "hero_title__abcde",
  "_title_1a2b3_1",
  "jsx-123456",
  "svelte-xyz",
  "e1q2w3",
  "x9f619",
  "ember123",
])("%s is taken for a generated name", (name) => {
  expect(selectorIn(`<main><p title id="${name}" class="${name}"></p></main>`)).toBe("main p");
});

test("in any tree, an element's selector matches it and nothing else", () => {
  const { html } = fc.letrec((tie) => ({
    html: fc
      .array(
        fc.tuple(
          fc.constantFrom("div", "span", "nav"),
          fc.constantFrom("", 'class="card"', 'class="card wide"', 'id="twice"'),
          fc.oneof({ maxDepth: 3 }, fc.constant(""), tie("html")),
        ),
        { maxLength: 3 },
      )
      .map((items) =>
        items.map(([tag, attribute, inner]) => `<${tag} ${attribute}>${inner}</${tag}>`).join(""),
      ),
  }));
  fc.assert(
    fc.property(html, (markup) => {
      document.body.innerHTML = markup;
      for (const element of document.querySelectorAll("body *"))
        expect(matchesOf(selectorFor(element)).map((match) => match === element)).toEqual([true]);
    }),
    { seed: 1, numRuns: 50 },
  );
});
