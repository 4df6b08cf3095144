import { expect, test } from "vitest";
import { parseSelector } from "./selector.ts";

test.each([
  [".a > b", ".a > b", ["class"]],
  ["#nav li:first-child a", "#nav", ["id"]],
  ["main .a + .b", "main", ["class"]],
  ["h1 ~ p, [data-x]", "*,[data-x]", ["data-x"]],
  [".card:has(.sale) h2", ".card", ["class"]],
  ["ul .card:has(+ .sale)", "ul", ["class"]],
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
])("%s is refused", (selector, message) => expect(() => parseSelector(selector)).toThrow(message));
