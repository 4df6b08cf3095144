import { expect, test } from "vitest";
import { readOrder } from "./order.ts";

test("a number and its text are one order", () => {
  expect([1001, "1001", " 1001\n", 0].map(readOrder)).toEqual(["1001", "1001", "1001", "0"]);
});

test.each([undefined, null, "", "  ", "undefined", "null", "(not set)", false, {}])(
  "%j is no order",
  (order) => {
    expect(readOrder(order)).toBe("");
  },
);

test("ids that cannot be stored as they are stay apart", () => {
  const long = "x".repeat(5000);
  const stored = [`${long}1`, `${long}1`, `${long}2`, "a\0b", "a\u0001b"].map(readOrder);
  expect(new Set(stored).size).toBe(4);
  for (const id of stored) expect(id).toMatch(/^#[\da-f]{32}$/);
});
