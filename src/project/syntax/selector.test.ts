import { expect, test } from "vitest";
import { confine, tagsOf } from "./confine.ts";
import { parseSelector } from "./selector.ts";

test.each([
  [".a > b", ".a > b", ["class"]],
  ["#nav li:first-child a", "#nav", ["id"]],
  ["main .a + .b", "main", ["class"]],
  ["h1 ~ p, [data-x]", "*,[data-x]", ["data-x"]],
  [".card:has(.sale) h2", ".card", ["class"]],
  ["ul .card:has(+ .sale)", "ul", ["class"]],
  ['#shop .card:has-text("a, b > c") .btn', "#shop .card", ["id", "class"]],
  ['main h2:has-text("Sale") + p', "main,main h2", []],
  [".col:nth-match(3) a", "*", ["class"]],
  ["button:disabled", "button:disabled", undefined],
])("%s is watched through %s", (selector, hint, attributes) => {
  expect(parseSelector(selector)).toMatchObject({ hint, attributes });
});

test(">>> splits only outside strings", () => {
  expect(parseSelector('x-a >>> x-b>>>[title=">>>"]')).toMatchObject({
    hosts: ["x-a", "x-b"],
    css: '[title=">>>"]',
  });
});

test.each([
  ["a:contains(Buy)", "jQuery"],
  ["a:frist-child", 'Did you mean "first-child"'],
  ["#1st", '[id="1st"]'],
  ["a[href", '"]" is missing'],
  ["a >>> b, c", ":is(a, b)"],
  ["a >>>", "empty"],
  ["a:has-text(Buy)", "words in quotes"],
  ['a:has-text(" ")', "words in quotes"],
  ['a:has-text("Buy", exactly)', "words in quotes"],
  ['a:hastext("Buy")', 'Did you mean "has-text"'],
  ['main :has-text("Buy")', "needs a tag or a class"],
  ['a:not(:has-text("Buy"))', "inside parentheses"],
  ["a:nth-match(0)", "a number from 1"],
  ["a:nth-match", "a number from 1"],
  ["a:nth-match(2)b", "out of place"],
  ["a:nth-match(2) >", "ends in a combinator"],
  ["a:nth-match(2):nope", "unknown pseudo-class"],
])("%s is refused", (selector, message) => expect(() => parseSelector(selector)).toThrow(message));

test("a selector with our pseudo-classes is cut into steps, and keeps the CSS that is left", () => {
  expect(parseSelector('x-a:nth-match(2) >>> .b:has-text("\\"c\\"", exact):is(d, e)>f')).toMatchObject({
    hosts: ["x-a"],
    css: ".b:is(d, e) > f",
    steps: [
      [[" ", "x-a"], ["nth", 2], [">>>"], [" ", ".b"], ["exact", '"c"'], ["is", ":is(d, e)"], [">", "f"]],
    ],
  });
});

test("each selector of a list with our pseudo-classes is confined", () => {
  const { selector } = confine({ module: "wa-set-text", selector: 'a:has-text("b, c"), .d:nth-match(2)' });
  expect(selector).toBe('a:has-text("b, c"):not(script), .d:nth-match(2):not(script)');
  expect(tagsOf(selector)).toEqual(["a", undefined]);
});
