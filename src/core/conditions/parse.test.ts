import fc from "fast-check";
import { expect, test } from "vitest";
import { isUrl } from "./operators.ts";
import { parseCondition, toTree } from "./parse.ts";

const complaints = (written) => {
  const found = [];
  parseCondition(written, (path, message) => found.push(`${path.join(".")}: ${message}`));
  return found;
};

test.each([
  [true, "https://Example.com:443/Pricing/", "https://example.com/pricing"],
  [true, "https://example.com", "https://example.com/"],
  [true, "https://bücher.example/ü/?q=ü", "https://xn--bcher-kva.example/%C3%9C?q=%c3%bc"],
  [true, "https://example.com/100%", "https://example.com/100%"],
  [false, "https://example.com/a", "http://example.com/a"],
  [false, "https://example.com/a", "https://www.example.com/a"],
  [false, "https://example.com/a", "https://example.com:8443/a"],
  [false, "https://example.com/a", "https://example.com/a//"],
  [false, "https://example.com/a?next=/", "https://example.com/a?next="],
])("is on URLs: %s for %s and %s", (result, written, actual) => {
  expect(isUrl(actual, toTree(["${v.loc}", "is", written]).expected)).toBe(result);
});

test.each(["not contains", "not_contains", "!contains", "does not contain", "notContains"])(
  "%s negates",
  (operator) => {
    expect(toTree(["${v.query.a}", operator, "x"])).toMatchObject({ not: { operator: "contains" } });
  },
);

test.each([
  [["${v.loc.pth}", "is", "/"], '0.0: Unknown value "v.loc.pth". Did you mean "v.loc.path"?'],
  [["${v.qury.utm}", "is", "x"], 'Did you mean "v.query.utm"?'],
  [["${v.loc}", "contians", "x"], '0.1: Unknown operator "contians". Did you mean "contains"?'],
  [["${v.loc}", "matches", "(a"], "0.2: Invalid regular expression"],
  [["${v.loc.qx}", "is", "example.com/a"], "is not a whole URL"],
  [["${v.loc.qx}", "is", "https://example.com/?a=1"], "has no query"],
  [["${v.query.n}", "gt", "many"], "compares numbers"],
  [["${v.query.n}", "is"], "[value, operator, expected]"],
])("%j is refused", (triple, message) => {
  expect(complaints([triple])).toEqual([expect.stringContaining(message)]);
});

test("any JSON gives a tree or complaints, never a throw", () => {
  const word = fc.constantFrom(
    "and",
    "or",
    "not",
    "${v.loc}",
    "${v.loc.host}",
    "${v.inputs.x}",
    "is",
    "in",
    "matches",
    "gt",
    "exists",
    "constructor",
  );
  const { written } = fc.letrec((tie) => ({
    written: fc.oneof(
      { maxDepth: 3 },
      word,
      fc.jsonValue({ maxDepth: 1 }),
      fc.tuple(word, word, fc.jsonValue()),
      fc.array(tie("written"), { maxLength: 4 }),
    ),
  }));
  fc.assert(
    fc.property(written, (value) => typeof parseCondition(value, () => {}) === "object"),
    { seed: 1, numRuns: 5000 },
  );
});
