import { OWN_DATASETS } from "../../../base/defaults.ts";
import { formatAmount, formatNumber } from "../../../base/format.ts";
import type { Goal } from "../../../project/schema/settings.ts";
import { goalName } from "../trial.ts";
import { mean, type Sample, variance } from "../welch.ts";
import { findLargeAmounts } from "./large-amounts.ts";
import type { HealthWarning, Scene } from "./warning.ts";

/** Outliers have at least this share of their variation's sum of squares, which is what widens the interval. */
const MIN_INFLUENCE = 0.25;
/** Amounts are estimates, so one this near the cap is taken as capped. */
const CAP_TOLERANCE = 1.1;
/** A cap of more than this many usual orders hardly protects. */
const MAX_CAP_MULTIPLE = 50;
const ROUND_NUMBERS = [1, 2, 2.5, 5, 10];

/** Room for nearly every ordinary buyer, as a round number. */
function capFor(usual: Sample): number {
  const needed = Math.max(3 * mean(usual), mean(usual) + 3 * Math.sqrt(variance(usual)));
  const unit = 10 ** Math.floor(Math.log10(needed));
  return unit * (ROUND_NUMBERS.find((step) => unit * step >= needed) as number);
}

function adviceFor({ trial }: Scene, goal: Goal, cap: number, largest: number): string {
  const amount = formatAmount(cap, goal.value?.currency, 0);
  if (!OWN_DATASETS.includes(trial.query.dataset))
    return `Cap each order at ${amount} in the query that makes these counts.`;
  const present = goal.value?.cap;
  if (present !== undefined && largest > CAP_TOLERANCE * present)
    return "If it came before the cap was set, recount.";
  return `Set the goal's "cap" to ${amount}, and recount.`;
}

/** Names the visitors whose amounts outweigh all the others. */
export function checkOutlier(scene: Scene, goal: Goal): HealthWarning[] {
  if (!goal.value) return [];
  const { trial, compared, inPlay } = scene;
  const { currency, cap = 0 } = goal.value;
  const { usual, large } = findLargeAmounts(
    compared.rows.filter(({ metric, choice }) => metric === goal.code && inPlay.includes(choice)),
  );
  const [top] = large;
  const isCapped = (amount: number) =>
    Math.abs(amount) <= CAP_TOLERANCE * cap && cap <= MAX_CAP_MULTIPLE * mean(usual);
  if (!top || isCapped(top.amount)) return [];
  const { choice, day } = top.row;
  const own = large.filter(({ row }) => row.choice === choice);
  const total = (of: (amount: number) => number) =>
    own.reduce((sum, { buyers, amount }) => sum + buyers * of(amount), 0);
  const side = compared.sums(goal.code, choice);
  if (total((amount) => amount ** 2) < MIN_INFLUENCE * side.valueSquares) return [];

  const count = total(() => 1);
  const size = formatAmount(Number(top.amount.toPrecision(3)), currency, 0);
  const subject =
    count > 1 ? `${count} outliers of up to about ${size} are` : `one outlier of about ${size} is`;
  const turnover = total(Math.abs) + Math.abs(side.value - total((amount) => amount));
  const reason = `${subject} ${formatNumber((100 * total(Math.abs)) / turnover)}% of ${goalName(goal)} in ${trial.nameOf(choice)}`;
  const suggestedCap = capFor(usual);
  const advice = adviceFor(scene, goal, suggestedCap, Math.abs(top.amount));
  const message = `A visitor from ${day} outweighs the rest: ${reason}, where ${formatAmount(mean(usual), currency)} is usual. ${advice}`;
  return [{ check: "outlier", blocking: false, message, reason, suggestedCap }];
}
