import { expect, test } from "vitest";
import { variantString } from "./variant-string.ts";

test("only the dashes between the three fields remain", () => {
  expect(variantString("a-home-hero", "B-2")).toBe("waxwing-a_home_hero-B_2");
});

test("the longest codes fit in 100 characters, and stay apart", () => {
  const long = (last) => "x".repeat(99) + last;
  const strings = ["1", "2"].flatMap((a) => ["1", "2"].map((c) => variantString(long(a), long(c))));
  expect(new Set(strings).size).toBe(4);
  for (const text of strings) expect(text.length).toBeLessThanOrEqual(100);
});
