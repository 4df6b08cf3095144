import type { Goal } from "../../project/schema/settings.ts";
import type { Sums } from "../store/sums.ts";

/** Files round their numbers, often to cents. */
const slack = (value: number) => 0.01 + 0.01 * Math.sqrt(Math.abs(value)) + 1e-9 * Math.abs(value);

const shown = (value: number) => Number(value.toPrecision(10));

/** The column that no set of visitors could have produced, and why. `reached` is how many had the goal, if known. */
export function findImpossible(
  { count, countSquares, value, valueSquares }: Sums,
  sels: number,
  reached: number | undefined,
  goal: Goal,
): [keyof Sums, string] | undefined {
  const most = Math.min(sels, count, reached ?? Infinity);
  if (reached !== undefined && (reached > Math.min(sels, count) || (count && !reached)))
    return ["visitors", `${reached} of ${sels} visitors cannot have had ${count} goals.`];
  if (count && !sels)
    return [
      "count",
      "There are goals but no visitors. Count each goal on the day of its visitor's selection.",
    ];
  const least = count && Math.max(count, Math.ceil(count ** 2 / most - 1e-6));
  if (countSquares < least || countSquares > count ** 2)
    return [
      "countSquares",
      `This sum of squares is impossible: for ${count} goals among ${sels} visitors it lies between ${least} and ${count ** 2}, not at ${countSquares}.`,
    ];
  if (!count)
    return value || valueSquares
      ? [value ? "value" : "valueSquares", "There is a value but no goal."]
      : undefined;
  const leastValue = value ** 2 / most;
  if (valueSquares < 0 || valueSquares < leastValue - slack(leastValue))
    return [
      "valueSquares",
      `This sum of squares is impossible: for a value of ${value} from ${most} visitors at most, it is at least ${shown(leastValue)}, not ${valueSquares}.`,
    ];
  // Where refunds can cancel orders, the squares have no ceiling.
  const canCancel = goal.value && !((goal.value.min ?? -1) >= 0) && most > 1;
  if (!canCancel && valueSquares > value ** 2 + slack(value ** 2))
    return [
      "valueSquares",
      `This sum of squares is impossible: for a value of ${value} it is at most ${shown(value ** 2)}, not ${valueSquares}.`,
    ];
}
