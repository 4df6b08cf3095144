import { expect, test } from "vitest";
import { toTest } from "../../core/conditions/evaluate.ts";
import { toTree } from "../../core/conditions/parse.ts";
import { NEW_PAGE } from "../../core/editor.ts";
import { changeSetsOf, newAgent } from "../agent/model.ts";
import { dropIfUnchanged, keepOffRoutes, ownPageOf, setActions } from "./pages.ts";

const SITE = "https://example.com";
const HIDE = [{ module: "wa-hide", selector: "h1" }];
const holding = (agent, path) =>
  changeSetsOf(agent).map(({ conds }) =>
    toTest(toTree(conds, {}))({ traits: [], url: new URL(SITE + path) }),
  );

test.each([
  ["/", "/cart", "/cart?utm_source=mail#total"],
  ["/", "/#/cart", "/#/cart?step=2"],
  ["/#/", "/#!/cart", "/?gclid=1#!/cart"],
  ["/product?id=5", "/product?id=6&utm_medium=ad", "/product?colour=red&id=6"],
  ["/product", "/product?id=6&size=m", "/product?size=m&id=6"],
])("a test of %s keeps an edit on %s apart, which also holds on %s", (home, other, alike) => {
  const agent = newAgent("a-test", "Test", SITE + home);
  const before = structuredClone(agent);
  const record = { index: 0 };
  expect(ownPageOf(agent, SITE + other, holding(agent, other), record)).toBe(NEW_PAGE);
  setActions(agent, NEW_PAGE, SITE + other, "B", HIDE);
  expect([home, other, alike].map((path) => holding(agent, path))).toEqual([
    [true, false],
    [false, true],
    [false, true],
  ]);
  expect([home, other].map((path) => ownPageOf(agent, SITE + path, holding(agent, path), record))).toEqual([
    0, 1,
  ]);

  // Without its last change, the page leaves the test again.
  dropIfUnchanged(agent, setActions(agent, 1, SITE + other, "B", []), record);
  expect(agent).toEqual(before);
});

test("a change set for every page gets only the edits of the page that it was opened on", () => {
  const agent = newAgent("a-test", "Test", `${SITE}/`);
  changeSetsOf(agent)[0].conds = [];
  const record = { index: 0, landing: `${SITE}/en/` };
  expect(["/", "/en/", "/cart"].map((path) => ownPageOf(agent, SITE + path, [true], record))).toEqual([
    0,
    0,
    NEW_PAGE,
  ]);
});

test("under a hash router, an edit of the first page stays off the others", () => {
  const agent = newAgent("a-test", "Test", `${SITE}/`);
  keepOffRoutes(setActions(agent, 0, `${SITE}/#/`, "B", HIDE), `${SITE}/#/`);
  expect(
    ["/", "/#/", "/#/?a=1", "/#top", "/#/cart", "/#!/cart"].flatMap((path) => holding(agent, path)),
  ).toEqual([true, true, true, true, false, false]);
});
