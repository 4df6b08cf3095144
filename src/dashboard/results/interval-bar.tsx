import { formatLift } from "../../base/format.ts";
import type { Comparison } from "../../results/stats/compare.ts";

/** Half the width of an axis that fits all these intervals, up to ±100%. */
export const reachOf = (comparisons: (Comparison | null)[]) =>
  Math.min(
    1,
    1.1 *
      Math.max(
        0.05,
        ...comparisons.flatMap((comparison) => comparison?.sequential.lift?.map(Math.abs) ?? []),
      ),
  );

/** The sequential interval of a lift. It has a colour only where the caller trusts it. */
export function IntervalBar({
  comparison,
  reach,
  isTrusted,
  isLessBetter,
}: {
  comparison: Comparison | null;
  reach: number;
  isTrusted: boolean;
  isLessBetter: boolean;
}) {
  const [low, high] = comparison?.sequential.lift ?? [];
  if (low === undefined || high === undefined) return <span class="muted">Too uncertain</span>;
  const at = (lift: number) => 50 + 50 * Math.max(-1, Math.min(1, lift / reach));
  const isClear = isTrusted && (low > 0 || high < 0);
  const tone = low > 0 === isLessBetter ? "error" : "good";
  return (
    <div class={`interval ${isClear ? tone : ""}`}>
      <svg width="100%" height="18" aria-hidden="true">
        <line x1="50%" x2="50%" y2="18" />
        <rect x={`${at(low)}%`} width={`${at(high) - at(low)}%`} y="4" height="10" rx="5" />
        <circle cx={`${at(comparison?.lift ?? 0)}%`} cy="9" r="4" />
      </svg>
      <small>
        {formatLift(low)} to {formatLift(high)}
      </small>
    </div>
  );
}
