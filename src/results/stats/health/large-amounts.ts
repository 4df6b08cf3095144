import type { Total } from "../../store/store.ts";
import { type Sums, sumOf } from "../../store/sums.ts";
import { mean, type Sample, variance } from "../welch.ts";

// The aggregates hold no single order. But one that is far from the rest shows in its day's sum of squares.

const MIN_BUYERS = 20;
/** A large amount is at least this many times the usual one. */
const MIN_MULTIPLE = 10;
/** So many rows may hold large amounts, and one row so many of them. More are not exceptions. */
const MAX_EXCEPTIONS = 5;

const NOISE_DEVIATIONS = 3;
/** Large amounts of one day are seldom quite equal. */
const UNEVENNESS = 0.35;

export interface LargeAmount {
  row: Total;
  /** How many buyers in the row had about this much. */
  buyers: number;
  /** A refund is negative. */
  amount: number;
}

/** Each buyer's total. Imported counts may not say how many buyers there were, and then each order is one. */
const buyersIn = ({ visitors, count, value, valueSquares }: Sums): Sample => ({
  size: visitors || count,
  sum: value,
  squares: valueSquares,
});

/** No buyer in the row is further from 0 than this. */
function reachOf(row: Total): number {
  const sample = buyersIn(row);
  const { size } = sample;
  return Math.abs(mean(sample)) + (size - 1) * Math.sqrt(variance(sample) / size);
}

/** Explains what a row has beyond usual buyers by a few equal amounts: their sum and their squares give the number. */
function exceptionsIn(row: Total, usual: Sample): LargeAmount[] {
  const { size, sum, squares } = buyersIn(row);
  const level = mean(usual);
  const surplus = sum - size * level;
  const spread = Math.max(0, squares - 2 * level * sum + size * level ** 2 - (size - 1) * variance(usual));
  const buyers = Math.max(1, Math.min(MAX_EXCEPTIONS, size, Math.round(surplus ** 2 / spread) || 1));
  const excess = Math.sign(surplus) * Math.sqrt(spread / buyers);
  // A day on which everyone spent more, or amounts varied more, has a surplus that so few cannot account for.
  const noise = NOISE_DEVIATIONS * Math.sqrt(size * variance(usual)) + UNEVENNESS * Math.abs(surplus);
  return Math.abs(surplus - buyers * excess) <= noise ? [{ row, buyers, amount: level + excess }] : [];
}

/** Takes one goal's rows, by day. The largest amount comes first. */
export function findLargeAmounts(goalRows: Total[]): { usual: Sample; large: LargeAmount[] } {
  const rows = goalRows.filter(({ count }) => count > 0).sort((a, b) => reachOf(b) - reachOf(a));
  const topReach = rows[0] ? reachOf(rows[0]) : 0;
  // Other exceptions must not pass for what is usual.
  const suspects = rows
    .slice(0, Math.min(MAX_EXCEPTIONS, rows.length - 1))
    .filter((row) => reachOf(row) > topReach / MIN_MULTIPLE);
  const usual = buyersIn(sumOf(rows.slice(suspects.length)));
  if (usual.size < MIN_BUYERS || mean(usual) <= 0) return { usual, large: [] };
  const large = suspects
    .flatMap((row) => exceptionsIn(row, usual))
    .filter(({ amount }) => Math.abs(amount) >= MIN_MULTIPLE * mean(usual))
    .sort((a, b) => Math.abs(b.amount) - Math.abs(a.amount));
  return { usual, large };
}
