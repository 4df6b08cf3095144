import { formatNumber } from "../../base/format.ts";
import type { AgentResults } from "../api/results.ts";
import { Notice } from "../ui/notice.tsx";
import { VERDICT_KINDS } from "./verdict-kinds.ts";

const MAX_ERRORS_PER_VARIATION = 3;

/** The verdict, and whatever speaks against trusting it. */
export function VerdictSummary({ result, goalName }: { result: AgentResults; goalName?: string }) {
  const errors = Object.entries(result.choices).flatMap(([code, { errorMessages }]) =>
    errorMessages
      .slice(0, MAX_ERRORS_PER_VARIATION)
      .map(({ message, count }) => `${code}, ${formatNumber(count)} times: ${message}`),
  );
  return (
    <>
      <section class={`verdict ${VERDICT_KINDS[result.verdict.outcome]}`} aria-label="Verdict">
        <span class="muted">Verdict{goalName && ` on ${goalName}`}</span>
        <p>{result.verdict.sentence}</p>
      </section>
      {result.health.map(({ message, check }) => (
        <Notice
          key={message}
          kind={check === "too-little-data" ? "info" : "warning"}
          title={check === "amounts" ? "Amounts are lacking" : undefined}
        >
          {message}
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
