import { counted, formatNumber } from "../../base/format.ts";
import type { AgentResults } from "../api/results.ts";
import { formatDay } from "../ui/format-time.ts";

/** How far a test has come, and when it will end. */
export function Progress({ result: { progress, verdict } }: { result: AgentResults }) {
  if (!progress?.visitors) return null;
  const { plan, visitors, daily, endsOn, endedOn } = progress;
  const isWaiting = verdict.outcome === "unknown" && !endedOn;
  const facts = [
    plan && `${formatNumber(visitors)} of at most ${counted(plan.visitors, "planned visitor")}.`,
    endsOn &&
      `At ${counted(daily, "visitor")} a day, expect a verdict ${plan ? "by" : "around"} ${formatDay(endsOn)}.`,
    verdict.reachedOn && `The verdict was reached on ${formatDay(verdict.reachedOn)}.`,
    endedOn && `Goals stopped counting on ${formatDay(endedOn)}.`,
  ].filter(Boolean);
  return (
    <>
      {plan && isWaiting && (
        <progress aria-label="Progress toward the plan" value={visitors} max={plan.visitors} />
      )}
      {facts.length > 0 && <span class="muted">{facts.join(" ")}</span>}
    </>
  );
}
