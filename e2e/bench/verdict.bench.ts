import { test } from "@playwright/test";
import { formatTable } from "../../src/base/format.ts";
import { benchmark, RULES } from "../../test/verdict-benchmark.ts";

const TESTS = 10_000;

const percent = (share) => `${(100 * share).toFixed(1)}%`;
const times = (size) => (Number.isFinite(size) ? `${size.toFixed(2)} N` : "not all end");

test("verdicts", () => {
  const rows = Object.keys(RULES).flatMap((rule) =>
    [2000, 30_000, 1_000_000].map((n) => {
      const found = benchmark(rule, n, TESTS);
      const sizes = [found.visitorsForPower, found.medianAtLift, found.meanWhenFlat].map(times);
      return [rule, `${n}`, percent(found.falseWinners), ...sizes, percent(found.power)];
    }),
  );
  const heads = [
    "Rule",
    "N",
    "False winners",
    "For 80% power",
    "Median at a lift",
    "Mean when flat",
    "Power",
  ];
  console.log(formatTable([heads, ...rows]).join("\n"));
});
