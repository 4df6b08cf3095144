import { useQuery } from "@tanstack/preact-query";
import { useState } from "preact/hooks";
import { counted, formatNumber } from "../../base/format.ts";
import { MIN_DAYS } from "../../results/stats/design/always-valid.ts";
import type { Plan } from "../../results/stats/design/planner.ts";
import type { AgentDraft } from "../agent/draft.ts";
import type { AgentSummary } from "../agent/stage.tsx";
import { type AgentResults, planQuery } from "../api/results.ts";
import { useFilters } from "../routing/use-filters.ts";
import { Card } from "../ui/card.tsx";
import { NumberField } from "../ui/fields.tsx";
import { useCanEdit } from "../workspace-context.ts";
import type { Measure } from "./measure.ts";

const DEFAULT_BASELINE = 5;
const DEFAULT_LIFT = 10;
/** Above this, the default lift would take the rate past 100%. */
const MAX_SUGGESTED_RATE = 0.9;

/** An empty text is accepted too: it is a field that has been cleared. */
const isNumeric = (text: string) => Number.isFinite(Number(text));

interface Props {
  agent: AgentSummary;
  result: AgentResults;
  measure: Measure;
  /** Without it, the agent cannot be given a plan here. */
  draft?: AgentDraft;
}

/** What the fields start with: the control's figures so far, where there are any. */
function suggestionsFor({ result, measure, draft }: Props) {
  const control = measure.goal && result.choices[result.control]?.goals[measure.goal.code];
  const rounded = (value?: number | null) => (value ? Number(value.toPrecision(3)) : undefined);
  const rate =
    control?.rate && control.rate < MAX_SUGGESTED_RATE ? rounded(control.rate * 100) : DEFAULT_BASELINE;
  return {
    baseline: measure.isValued ? rounded(control?.mean) : rate,
    deviation: rounded(control?.deviation),
    lift: rounded((draft?.work.agent.plan?.lift ?? 0) * 100) ?? DEFAULT_LIFT,
    daily: result.progress?.daily || undefined,
  };
}

function Sizes({ sizes, choices, daily }: { sizes: Plan; choices: number; daily?: number }) {
  const daysFor = (visitors: number) =>
    daily ? `, or ${counted(Math.max(MIN_DAYS, Math.ceil(visitors / daily)), "day")}` : "";
  const unplanned = sizes.sequential * choices;
  return (
    <>
      With a plan, at most <strong>{formatNumber(sizes.plan.visitors)}</strong> visitors in all
      {daysFor(sizes.plan.visitors)}. Without one, {formatNumber(unplanned)}
      {daysFor(unplanned)}.
    </>
  );
}

function PlanButtons({ draft, plan }: { draft: AgentDraft; plan?: Plan["plan"] }) {
  const present = draft.work.agent.plan;
  const setPlan = (next?: Plan["plan"]) => draft.change((work) => Object.assign(work.agent, { plan: next }));
  return (
    <div class="row">
      <button
        type="button"
        disabled={!plan || (plan.lift === present?.lift && plan.visitors === present.visitors)}
        onClick={() => setPlan(plan)}
      >
        Use as the plan
      </button>
      {present && (
        <>
          <button type="button" class="quiet" onClick={() => setPlan(undefined)}>
            Remove the plan
          </button>
          <span class="muted">
            The plan is for a lift of {Number((present.lift * 100).toPrecision(6))}%, with at most{" "}
            {counted(present.visitors, "visitor")}.
          </span>
        </>
      )}
    </div>
  );
}

export function Planner(props: Props) {
  const { agent, measure, draft } = props;
  const canEdit = useCanEdit();
  // Taken once, so that the fields do not change under the reader as new figures arrive.
  const [suggested] = useState(() => suggestionsFor(props));
  const filters = useFilters({
    baseline: isNumeric,
    deviation: isNumeric,
    lift: isNumeric,
    daily: isNumeric,
  });
  function field(name: keyof typeof suggested) {
    const text = filters.values[name] ?? String(suggested[name] ?? "");
    return {
      value: text ? Number(text) : undefined,
      onChange: (number: number | undefined) => filters.type(name, String(number ?? "")),
    };
  }
  const [baseline, deviation, lift, daily] = [
    field("baseline"),
    field("deviation"),
    field("lift"),
    field("daily"),
  ];
  const choices = Math.max(2, agent.choices.length);
  const sign = measure.goal?.better === "less" ? -1 : 1;
  const { data, error, isPlaceholderData } = useQuery(
    planQuery({
      baseline: String((baseline.value ?? 0) / (measure.isValued ? 1 : 100)),
      lift: String((sign * (lift.value ?? 0)) / 100),
      choices: String(choices),
      ...(measure.isValued && { deviation: String(deviation.value ?? 0) }),
      ...(daily.value ? { daily: String(daily.value) } : {}),
      ...(agent.holdback ? { holdback: String(agent.holdback) } : {}),
    }),
  );
  return (
    <Card
      title="How many visitors will it take?"
      hint="For four chances in five of finding a lift that is really there. A plan gives the test an end and its verdict sooner. Set it in the first week: a later change loses that speed."
    >
      <div class="row bottom">
        <NumberField
          label={measure.isValued ? "Control's value per visitor" : "Control's rate, in percent"}
          {...baseline}
        />
        {measure.isValued && <NumberField label="Its standard deviation" {...deviation} />}
        <NumberField label={`${sign > 0 ? "Lift" : "Fall"} to detect, in percent`} {...lift} />
        <NumberField label="Visitors a day" {...daily} />
      </div>
      <output class="plan">
        {error?.message ?? (data && <Sizes sizes={data} choices={choices} daily={daily.value} />)}
      </output>
      {draft && canEdit && (
        <PlanButtons draft={draft} plan={error || isPlaceholderData ? undefined : data?.plan} />
      )}
    </Card>
  );
}
