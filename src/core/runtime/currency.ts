/** An amount in the goal's currency, or NaN if there is no rate for its own. A goal's currency needs none if the rates are given in it. */
export const convert = (
  amount: number,
  from: string,
  to: string | undefined,
  rates: Record<string, number>,
) => {
  if (from === to) return amount;
  // Rounding keeps 0.30000000000000004 and its like out of the events.
  return +((amount * (rates[from] as number)) / (rates[to as string] ?? 1)).toFixed(6);
};
