import type { Goal } from "../../project/schema/settings.ts";
import type { Sums } from "../store/sums.ts";

/** Files round their numbers, often to cents. */
const slack = (value: number) => 0.01 + 0.01 * Math.sqrt(Math.abs(value)) + 1e-9 * Math.abs(value);

const shown = (value: number) => Number(value.toPrecision(10));

/** A sum that no set of visitors could have produced. */
export interface Impossibility {
  sum: keyof Sums;
  cause: string;
}

/** `sels` is the number of visitors, and `reached` how many of them had the goal, if the file says. */
export function findImpossible(
  { count, countSquares, value, valueSquares }: Sums,
  sels: number,
  reached: number | undefined,
  goal: Goal,
): Impossibility | undefined {
  if (reached !== undefined && (reached > Math.min(sels, count) || (count && !reached)))
    return { sum: "visitors", cause: `${reached} of ${sels} visitors cannot have had ${count} goals.` };
  if (count && !sels)
    return {
      sum: "count",
      cause: "There are goals but no visitors. Count each goal on the day of its visitor's selection.",
    };

  // A sum of squares is least when the total is spread evenly over visitors, and greatest when one has it all.
  const maxReached = Math.min(sels, count, reached ?? Infinity);
  const minCountSquares = count === 0 ? 0 : Math.max(count, Math.ceil(count ** 2 / maxReached - 1e-6));
  if (countSquares < minCountSquares || countSquares > count ** 2)
    return {
      sum: "countSquares",
      cause: `This sum of squares is impossible: for ${count} goals among ${sels} visitors it lies between ${minCountSquares} and ${count ** 2}, not at ${countSquares}.`,
    };
  if (count === 0) {
    if (!value && !valueSquares) return undefined;
    return { sum: value ? "value" : "valueSquares", cause: "There is a value but no goal." };
  }

  const minValueSquares = value ** 2 / maxReached;
  if (valueSquares < 0 || valueSquares < minValueSquares - slack(minValueSquares))
    return {
      sum: "valueSquares",
      cause: `This sum of squares is impossible: for a value of ${value} from ${maxReached} visitors at most, it is at least ${shown(minValueSquares)}, not ${valueSquares}.`,
    };
  // One visitor's refund can cancel another's order in the sum, and then the squares have no ceiling.
  const canBeNegative = goal.value !== undefined && (goal.value.min ?? -Infinity) < 0;
  const canCancel = canBeNegative && maxReached > 1;
  if (!canCancel && valueSquares > value ** 2 + slack(value ** 2))
    return {
      sum: "valueSquares",
      cause: `This sum of squares is impossible: for a value of ${value} it is at most ${shown(value ** 2)}, not ${valueSquares}.`,
    };
}
