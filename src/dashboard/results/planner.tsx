import { useQuery } from "@tanstack/preact-query";
import { useState } from "preact/hooks";
import { formatNumber } from "../../base/format.ts";
import { planQuery } from "../api/results.ts";
import { useFilters } from "../routing/use-filters.ts";
import { Card } from "../ui/card.tsx";
import { NumberField } from "../ui/fields.tsx";

const DEFAULT_BASELINE = 5;
const DEFAULT_LIFT = 10;
/** Above this, the default lift would take the rate past 100%. */
const MAX_SUGGESTED_RATE = 0.9;

/** An empty text is accepted too: it is a field that has been cleared. */
const isNumeric = (text: string) => Number.isFinite(Number(text));

export function Planner({ rate, choices }: { rate?: number | null; choices: number }) {
  // Taken once, so that the field does not change under the reader as new figures arrive.
  const [suggestedBaseline] = useState(
    rate && rate < MAX_SUGGESTED_RATE ? Number((rate * 100).toFixed(1)) : DEFAULT_BASELINE,
  );
  const filters = useFilters({ baseline: isNumeric, lift: isNumeric });
  function percentField(name: "baseline" | "lift", fallback: number) {
    const text = filters.values[name] ?? String(fallback);
    return {
      value: text ? Number(text) : undefined,
      onChange: (percent: number | undefined) => filters.type(name, String(percent ?? "")),
    };
  }
  const baseline = percentField("baseline", suggestedBaseline);
  const lift = percentField("lift", DEFAULT_LIFT);
  const { data, error } = useQuery(
    planQuery({
      baseline: String((baseline.value ?? 0) / 100),
      lift: String((lift.value ?? 0) / 100),
      choices: String(Math.max(2, choices)),
    }),
  );
  return (
    <Card
      title="How many visitors will it take?"
      hint="For four chances in five of finding a lift that is really there."
    >
      <div class="row bottom">
        <NumberField label="Control's rate, in percent" {...baseline} />
        <NumberField label="Lift to detect, in percent" min={-100} {...lift} />
        <output class="grow plan">
          {error?.message ??
            (data && (
              <>
                <strong>{formatNumber(data.sequential)}</strong> visitors per variation
              </>
            ))}
        </output>
      </div>
    </Card>
  );
}
