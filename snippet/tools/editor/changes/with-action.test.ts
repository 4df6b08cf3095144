import { expect, test } from "vitest";
import { longestRun } from "./longest-run.ts";
import { withAction, withoutAction } from "./with-action.ts";

const style = (declarations, more) => ({
  module: "wa-set-style",
  selector: "h1",
  style: declarations,
  ...more,
});

test("a style for some widths stays after the one for all, so that it wins", () => {
  const onPhone = style({ color: "red" }, { widths: ["phone"] });
  expect([style({ color: "blue" }), style({ margin: "0" })].reduce(withAction, [onPhone])).toEqual([
    style({ color: "blue", margin: "0" }),
    onPhone,
  ]);
});

test("taking back a style's last property, or showing what was hidden, leaves no action", () => {
  expect(withAction([style({ color: "red" })], style({ color: "" }))).toEqual([]);
  expect(withAction([{ module: "wa-hide", selector: "p" }], { module: "wa-show", selector: "p" })).toEqual(
    [],
  );
});

test("removing an insert removes what was done to it, and to what was inserted in it", () => {
  const insert = (name, selector) => ({
    module: "wa-insert",
    selector,
    html: `<p data-waxwing-added="${name}"></p>`,
  });
  const actions = [
    insert("copy1", "h1"),
    insert("new2", '[data-waxwing-added="copy1_3"]'),
    style({ color: "red" }, { selector: '[data-waxwing-added="new2"]' }),
    style({ color: "red" }),
  ];
  expect(withoutAction(actions, actions[0])).toEqual([actions[3]]);
});

test("of two elements that change places, the one that was dragged moves", () => {
  expect([...longestRun([1, 0, 2], 0)]).toEqual([1, 2]);
  expect([...longestRun([1, 0, 2], 1)]).toEqual([0, 2]);
  expect([...longestRun([3, 0, -1, 1, 2], 3)]).toEqual([1, 3, 4]);
});
