import { formatNumber } from "../base/format.ts";
import { type PlanInput, planSampleSize } from "../results/stats/planner.ts";

export function plan({ daily, json, ...input }: PlanInput & { daily?: number; json?: boolean }) {
  const sizes = planSampleSize(input);
  if (json) return console.log(JSON.stringify(sizes));

  function describe(visitors: number) {
    const perVariation = `${formatNumber(visitors)} visitors per variation`;
    if (!daily) return perVariation;
    const days = Math.ceil((visitors * (input.choices ?? 2)) / daily);
    return `${perVariation}, or ${days} days`;
  }
  // A bare 10 is 1,000%, which may not be what was meant.
  if (Math.abs(input.lift) >= 1) console.log(`This is for a lift of ${formatNumber(input.lift * 100)}%.`);
  console.log(`For a verdict, looking whenever you like: ${describe(sizes.sequential)}`);
  console.log(`For one look at the end: ${describe(sizes.fixed)}`);
}
