import fc from "fast-check";
import { expect, test } from "vitest";
import { matchesOf, selectorFor, selectorForAllLike } from "./index.ts";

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
  [".list li:nth-match(2)", '<ul class="list"><li></li><li title></li></ul>'],
  ["#portfolioModal2", '<div id="portfolioModal1"></div><div title id="portfolioModal2"></div>'],
  ["#offer .btn", '<div id="offer"><a title class="btn">Buy</a></div>'],
  ['h2:has-text("Our prices")', "<h2 title>Our prices</h2>"],
  ['[class*="Hero_title__"]', '<p title class="Hero_title__a1B2c"></p>'],
  ['input[name="email"]', '<input name="phone"><input title name="email">'],
  [
    '[data-product-id="8812"] a',
    '<p data-product-id="8811"><a></a></p><p data-product-id="8812"><a title></a></p>',
  ],
  [
    '.nav-link:has-text("Team")',
    '<a class="nav-link" href="/us">Us</a><a title class="nav-link" href="/team">Team</a>',
  ],
  ['a:had([href="/team"])', '<a href="/us"></a><a title href="/team"></a>'],
  ['a:has-text("Reviews")', "<a>Photos (3)</a><a title>Reviews (12)</a>"],
  ['a:has-text("Say \\"hi\\"")', '<a>Bye</a><a title>Say "hi"</a>'],
  [
    '.plan:has-text("Pro", exact) a',
    '<div class="plan"><h3>Pro Plus</h3>$9<a>Buy</a></div><div class="plan"><h3>Pro</h3>$5<a title>Buy</a></div>',
  ],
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

test("twin components are told apart, and taken together, through their shadow roots", () => {
  document.body.innerHTML = "<x-card></x-card><x-card></x-card>";
  const buttons = [...document.body.children].map((host) => {
    host.attachShadow({ mode: "open" }).innerHTML = '<button class="buy">Buy</button>';
    return host.shadowRoot.firstChild;
  });
  const indexes = (selector) => matchesOf(selector).map((match) => buttons.indexOf(match));
  expect(indexes(selectorFor(buttons[1]))).toEqual([1]);
  expect(indexes(selectorForAllLike(buttons[1]))).toEqual([0, 1]);
});

test.each([
  ['p:has-text("Buy now!")', "a"],
  ['p:has-text("Buy")', "ab"],
  ['p:has-text("Bu")', ""],
  ['p:has-text("Buy later", exact)', "b"],
  ['p:has-text("later", exact)', ""],
  ['p:has-text("$5 (net)")', "c"],
  ['p:has-text("hidden")', ""],
  ['p:has-text("Buy") + p', "bc"],
  ["p:nth-match(1) ~ p:nth-match(2)", "c"],
  ['p:has-text("Buy"):not(#a), #c', "bc"],
  ["body > :nth-match(2)", "b"],
  ["p:nth-match(4)", ""],
  ["p:has-text(Buy)", ""],
])("%s matches the paragraphs %j", (selector, ids) => {
  document.body.innerHTML =
    '<p id="a">Buy <b>now</b>!</p><p id="b"> Buy\n <!---->later</p><p id="c"><b>Buyer</b>$5 (net)<style>hidden</style></p>';
  expect(
    matchesOf(selector)
      .map(({ id }) => id)
      .join(""),
  ).toBe(ids);
});
