// Seeded, simulated tests of a 5% rate, read daily by the rule that verdicts use. N is the number of visitors with
// which one look has 80% power, and N/28 come a day.
import { MIN_DAYS } from "../src/results/stats/design/always-valid.ts";
import { planSampleSize } from "../src/results/stats/design/planner.ts";
import { PLAN_FACTOR, StoppingRule } from "../src/results/stats/design/stopping-rule.ts";
import { hasEnough } from "../src/results/stats/verdict/enough-data.ts";
import { estimate } from "../src/results/stats/welch.ts";
import { binomial, seeded } from "./random.ts";

const RATE = 0.05;
const DAYS_PER_N = 28;
/** A test without an end is followed for this many times N. */
const HORIZON = 6;

/** The lift for which one look needs these visitors. */
export function liftFor(visitors) {
  let [low, high] = [1e-4, 10];
  for (let round = 0; round < 50; round++) {
    const lift = (low + high) / 2;
    if (2 * planSampleSize({ baseline: RATE, lift }).fixed > visitors) low = lift;
    else high = lift;
  }
  return high;
}

function waxwing(plan) {
  const rule = new StoppingRule(1);
  return (sides, days) => {
    const found = estimate([sides]);
    const canDecide = days >= MIN_DAYS && hasEnough(sides[0].size, sides[0].sum + sides[1].sum);
    const progress = plan && found.visitors / plan.visitors;
    return rule.look({ found, days, variations: 1, canDecide, plan: plan && { ...plan, progress } });
  };
}

/** GrowthBook's sequential test of the absolute difference, with its default tuning of 5,000 visitors. */
const growthBook = () => (sides) => {
  const { visitors, control, variation, controlError, variationError } = estimate([sides]);
  const rhoSquared = (-2 * Math.log(0.05) + Math.log(-2 * Math.log(0.05) + 1)) / 5000;
  const size = visitors * rhoSquared;
  const width = Math.sqrt((2 * (size + 1) * Math.log(Math.sqrt(size + 1) / 0.05)) / size);
  const score = (variation - control) / Math.sqrt(controlError + variationError);
  return { finding: score > width ? "better" : score < -width ? "worse" : undefined };
};

export const RULES = {
  "With a plan": (n, lift) => waxwing({ lift, visitors: Math.round(PLAN_FACTOR * n) }),
  Without: () => waxwing(),
  GrowthBook: growthBook,
};

/** The first finding of one test that is among `heeded`, and the visitors by then as a multiple of N. */
function run(random, read, n, lift, heeded, most) {
  const sides = [0, 1].map(() => ({ size: 0, sum: 0, squares: 0 }));
  for (let day = 1; day <= HORIZON * DAYS_PER_N; day++) {
    // The test is stopped when its plan is full.
    const size = Math.min(Math.round((n * day) / DAYS_PER_N / 2), Math.ceil(most / 2));
    for (const [index, side] of sides.entries()) {
      side.sum += binomial(random, size - side.size, RATE * (1 + index * lift));
      Object.assign(side, { size, squares: side.sum });
    }
    const { finding, isLast } = read(sides, day);
    if (heeded.includes(finding) || isLast) return { finding, at: (2 * size) / n };
  }
  return { at: Infinity };
}

export function benchmark(rule, n, tests) {
  const random = seeded(n + 15);
  const lift = liftFor(n);
  const most = rule === "With a plan" ? PLAN_FACTOR * n : Infinity;
  const runAll = (trueLift, heeded) =>
    Array.from({ length: tests }, () => run(random, RULES[rule](n, lift), n, trueLift, heeded, most));
  const quantile = (times, share) => times.sort((a, b) => a - b)[Math.ceil(share * tests) - 1];
  const all = ["better", "worse", "same"];
  // Where the real lift is under 5%, a test without a plan may rightly end before it is found. Here it runs on.
  const real = runAll(lift, rule === "With a plan" ? all : ["better", "worse"]);
  const wins = real.map(({ finding, at }) => (finding === "better" ? at : Infinity));
  return {
    falseWinners: runAll(0, ["better", "worse"]).filter(({ finding }) => finding === "better").length / tests,
    power: wins.filter(Number.isFinite).length / tests,
    visitorsForPower: quantile(wins, 0.8),
    medianAtLift: quantile(
      real.map(({ at }) => at),
      0.5,
    ),
    meanWhenFlat: runAll(0, all).reduce((sum, { at }) => sum + at, 0) / tests,
  };
}
