import { formatAmount, formatNumber } from "../../../base/format.ts";
import type { Goal } from "../../../project/schema/settings.ts";
import { OWN_DATASETS } from "../../../project/schema/sources.ts";
import type { Total } from "../../store/store.ts";
import { sumOf } from "../../store/sums.ts";
import { goalName } from "../trial.ts";
import { mean, type Sample, variance } from "../welch.ts";
import type { HealthWarning, Scene } from "./warning.ts";

// The aggregates hold no single order. But one that is far above the rest shows in its day's sum of squares.

const MIN_BUYERS = 20;
/** An outlier is at least this many times the usual amount… */
const MIN_MULTIPLE = 10;
/** …and has at least this share of its variation's sum of squares, which is what widens the interval. */
const MIN_INFLUENCE = 0.25;
const MAX_OUTLIERS = 5;
const ROUND_NUMBERS = [1, 2, 2.5, 5, 10];

/** Each buyer's total. Imported counts may not say how many buyers there were, and then each order is one. */
const buyersIn = ({
  visitors,
  count,
  value,
  valueSquares,
}: Pick<Total, "visitors" | "count" | "value" | "valueSquares">): Sample => ({
  size: visitors || count,
  sum: value,
  squares: valueSquares,
});

/** The largest total in a sample, if all of its spread beyond `usualVariance` comes from one buyer. */
function largestIn(sample: Sample, usualVariance = 0): number {
  const { size } = sample;
  const excess = Math.max(0, variance(sample) * (size - 1) - usualVariance * Math.max(0, size - 2));
  return mean(sample) + Math.sqrt((excess * (size - 1)) / size);
}

/** Room for nearly every ordinary buyer, as a round number. */
function capFor(usual: Sample): number {
  const needed = Math.max(3 * mean(usual), mean(usual) + 3 * Math.sqrt(variance(usual)));
  const unit = 10 ** Math.floor(Math.log10(needed));
  return unit * (ROUND_NUMBERS.find((step) => unit * step >= needed) as number);
}

function adviceFor({ trial }: Scene, goal: Goal, cap: number): string {
  const amount = formatAmount(cap, goal.value?.currency, 0);
  if (!OWN_DATASETS.includes(trial.query.dataset))
    return `Cap each order at ${amount} in the query that makes these counts.`;
  const present = goal.value?.cap;
  if (present !== undefined && present <= cap) return "If it came before the cap was set, recount.";
  return `Set the goal's "cap" to ${amount}, and recount.`;
}

/** Names a visitor whose amount outweighs all the others. */
export function checkOutlier(scene: Scene, goal: Goal): HealthWarning[] {
  if (!goal.value) return [];
  const { trial, compared, inPlay } = scene;
  const rows = compared.rows
    .filter(({ metric, choice, value }) => metric === goal.code && value > 0 && inPlay.includes(choice))
    .sort((a, b) => largestIn(buyersIn(b)) - largestIn(buyersIn(a)));
  const [top] = rows;
  if (!top) return [];
  // Other outliers must not pass for what is usual.
  const isLikeTop = (row: Total) => largestIn(buyersIn(row)) > largestIn(buyersIn(top)) / MIN_MULTIPLE;
  const others = rows.filter((row, index) => index >= MAX_OUTLIERS || !isLikeTop(row));
  const usual = buyersIn(sumOf(others.length ? others : rows.slice(1)));
  const amount = largestIn(buyersIn(top), variance(usual));
  const side = compared.sums(goal.code, top.choice);
  if (usual.size < MIN_BUYERS || amount < MIN_MULTIPLE * mean(usual)) return [];
  if (amount ** 2 < MIN_INFLUENCE * side.valueSquares) return [];

  const { currency } = goal.value;
  const suggestedCap = capFor(usual);
  const rounded = formatAmount(Number(amount.toPrecision(3)), currency, 0);
  const share = formatNumber(Math.min(100, (100 * amount) / side.value));
  const reason = `one outlier of about ${rounded} is ${share}% of ${goalName(goal)} in ${trial.nameOf(top.choice)}`;
  const message = `A visitor from ${top.day} outweighs the rest: ${reason}, where ${formatAmount(mean(usual), currency)} is usual. ${adviceFor(scene, goal, suggestedCap)}`;
  return [{ check: "outlier", blocking: false, message, reason, suggestedCap }];
}
