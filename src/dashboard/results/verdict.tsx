import { formatNumber } from "../../base/format.ts";
import type { HealthWarning } from "../../results/stats/health/warning.ts";
import type { AgentResults } from "../api/results.ts";
import { Notice } from "../ui/notice.tsx";
import { MendGoal } from "./mend-goal.tsx";
import { Progress } from "./progress.tsx";
import { kindOf } from "./verdict-kinds.ts";

const MAX_ERRORS_PER_VARIATION = 3;

const TITLES: Partial<Record<HealthWarning["check"], string>> = {
  burst: "Many visitors came at once",
  amounts: "Amounts are lacking",
  "left-out": "Orders are not counted in full",
  outlier: "One order outweighs the rest",
};

interface Props {
  result: AgentResults;
  goalName?: string;
  onGoalSaved(): unknown;
}

/** The verdict, and whatever speaks against trusting it. */
export function VerdictSummary({ result, goalName, onGoalSaved }: Props) {
  const errors = Object.entries(result.choices).flatMap(([code, { errorMessages }]) =>
    errorMessages
      .slice(0, MAX_ERRORS_PER_VARIATION)
      .map(({ message, count }) => `${code}, ${formatNumber(count)} times: ${message}`),
  );
  const [headline, ...rest] = result.verdict.sentence.split(/(?<=\.) /);
  return (
    <>
      <section class={`verdict ${kindOf(result.verdict)}`} aria-label="Verdict">
        <span class="muted">Verdict{goalName && ` on ${goalName}`}</span>
        <p>
          <strong>{headline}</strong> {rest.join(" ")}
        </p>
        <Progress result={result} />
      </section>
      {result.health.map((warning) => (
        <Notice
          key={warning.message}
          kind={warning.check === "too-little-data" || warning.check === "plan" ? "info" : "warning"}
          title={TITLES[warning.check]}
        >
          {warning.message}
          {warning.check === "burst" && " Use “Find bad data” below."}
          <MendGoal warning={warning} onSaved={onGoalSaved} />
        </Notice>
      ))}
      {errors.length > 0 && (
        <Notice kind="warning" title="Errors in visitors' browsers">
          <pre>{errors.join("\n")}</pre>
        </Notice>
      )}
    </>
  );
}
