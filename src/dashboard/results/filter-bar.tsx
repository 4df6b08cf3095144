import { isDay } from "../../base/time.ts";
import type { Overview } from "../api/project.ts";
import type { ResultFilters } from "../api/results.ts";
import { isOneOf, useFilters } from "../routing/use-filters.ts";
import { SelectField, TextField } from "../ui/fields.tsx";
import { Notice } from "../ui/notice.tsx";
import { useProject } from "../workspace-context.ts";
import { SEGMENT_KINDS, SEGMENT_NAMES } from "./segment-names.ts";

const DATASET_NAMES: Record<string, string> = {
  production: "Production",
  qa: "QA",
  "first-party": "First-party upload",
};

const LABELS = {
  goal: "Goal",
  dataset: "Data set",
  traits: "Visitors",
  device: SEGMENT_NAMES.device.label,
  source: SEGMENT_NAMES.source.label,
  visitor: SEGMENT_NAMES.visitor.label,
  from: "From",
  thru: "Through",
};

/** Without a limit, browsers let a year have six digits. */
const MAX_DAY = "9999-12-31";

type Goals = Overview["goals"];

/** The address has them under the names that the API has. */
export function useResultFilters(goals: Goals) {
  const { datasets, traits } = useProject();
  return useFilters({
    goal: isOneOf(goals.map(({ code }) => code)),
    dataset: isOneOf(datasets),
    traits: isOneOf(traits),
    device: isOneOf(Object.keys(SEGMENT_NAMES.device.segments)),
    source: isOneOf(Object.keys(SEGMENT_NAMES.source.segments)),
    visitor: isOneOf(Object.keys(SEGMENT_NAMES.visitor.segments)),
    from: isDay,
    thru: isDay,
  } satisfies Partial<Record<keyof ResultFilters, unknown>>);
}

interface Props {
  goals: Goals;
  /** The goal by which the server has judged. */
  judgedBy?: string;
}

export function FilterBar({ goals, judgedBy }: Props) {
  const { datasets, traits } = useProject();
  const filters = useResultFilters(goals);
  const goal = filters.values.goal ?? judgedBy;
  return (
    <>
      {filters.ignored.length > 0 && (
        <Notice kind="warning">
          This link asks for something that is not here, so these filters are left out:{" "}
          {filters.ignored.map((name) => LABELS[name]).join(", ")}.
        </Notice>
      )}
      <div class="row bottom filters">
        {goal && (
          <SelectField
            label={LABELS.goal}
            {...filters.select("goal")}
            value={goal}
            options={goals.map(({ code, name }) => [code, name ?? code])}
          />
        )}
        <SelectField
          label={LABELS.dataset}
          {...filters.select("dataset")}
          value={filters.values.dataset ?? "production"}
          options={datasets.map((name) => [name, DATASET_NAMES[name] ?? name])}
        />
        {traits.length > 0 && (
          <SelectField
            label={LABELS.traits}
            {...filters.select("traits")}
            options={[["", "Everyone"], ...traits]}
          />
        )}
        {SEGMENT_KINDS.map((kind) => (
          <SelectField
            key={kind}
            label={LABELS[kind]}
            {...filters.select(kind)}
            options={[["", "All"], ...Object.entries(SEGMENT_NAMES[kind].segments)]}
          />
        ))}
        <TextField type="date" max={MAX_DAY} label={LABELS.from} {...filters.input("from")} />
        <TextField type="date" max={MAX_DAY} label={LABELS.thru} {...filters.input("thru")} />
      </div>
    </>
  );
}
