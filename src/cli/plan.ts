import { counted, formatNumber } from "../base/format.ts";
import { MIN_DAYS } from "../results/stats/design/always-valid.ts";
import { type PlanInput, planSampleSize } from "../results/stats/design/planner.ts";

export function plan({ json, ...input }: PlanInput & { json?: boolean }) {
  const sizes = planSampleSize(input);
  if (json) return console.log(JSON.stringify(sizes));

  function describe(visitors: number, minDays = 1) {
    const perVariation = `${formatNumber(visitors)} visitors per variation`;
    if (!input.daily) return perVariation;
    const days = Math.max(minDays, Math.ceil((visitors * (input.choices ?? 2)) / input.daily));
    return `${perVariation}, or ${counted(days, "day")}`;
  }
  // A bare 10 is 1,000%, which may not be what was meant.
  if (Math.abs(input.lift) >= 1) console.log(`This is for a lift of ${formatNumber(input.lift * 100)}%.`);
  console.log(`With a plan, at most: ${describe(sizes.planned, MIN_DAYS)}`);
  console.log(`Without a plan: ${describe(sizes.sequential, MIN_DAYS)}`);
  console.log(`For one look at the end: ${describe(sizes.fixed)}`);
  console.log(`Give the agent "plan": { "lift": ${sizes.plan.lift}, "visitors": ${sizes.plan.visitors} }`);
}
