import { useQuery } from "@tanstack/preact-query";
import { useState } from "preact/hooks";
import { formatNumber } from "../../base/format.ts";
import { planQuery } from "../api/results.ts";
import { Card } from "../ui/card.tsx";
import { NumberField } from "../ui/fields.tsx";

export function Planner({ rate, choices }: { rate?: number | null; choices: number }) {
  const [baseline, setBaseline] = useState<number | undefined>(
    rate && rate < 0.9 ? Number((rate * 100).toFixed(1)) : 5,
  );
  const [lift, setLift] = useState<number | undefined>(10);
  const { data, error } = useQuery(
    planQuery({
      baseline: String((baseline ?? 0) / 100),
      lift: String((lift ?? 0) / 100),
      choices: String(Math.max(2, choices)),
    }),
  );
  return (
    <Card
      title="How many visitors will it take?"
      hint="For four chances in five of finding a lift that is really there."
    >
      <div class="row bottom">
        <NumberField label="Control's rate, in percent" value={baseline} onChange={setBaseline} />
        <NumberField label="Lift to detect, in percent" min={-100} value={lift} onChange={setLift} />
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
