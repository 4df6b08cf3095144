import { counted } from "../../base/format.ts";
import type { SegmentKind } from "../../results/store/segments.ts";
import { isOneOf, useFilters } from "../routing/use-filters.ts";
import { Card } from "../ui/card.tsx";
import { SelectField } from "../ui/fields.tsx";
import { EXPLORATORY, GroupTable } from "./group-table.tsx";
import type { View } from "./measure.ts";
import { SEGMENT_KINDS, SEGMENT_NAMES } from "./segment-names.ts";

/** The kind of automatic segment that results are split by, which the address holds. */
export function useSplit() {
  const { values, select } = useFilters({ by: isOneOf(SEGMENT_KINDS) });
  return { by: (values.by ?? "device") as SegmentKind, onChange: select("by").onChange };
}

export function BySegment({ agent, result, measure }: View) {
  const { by, onChange } = useSplit();
  // While another split loads, this is still the last one.
  const [breakdown] = result.bySegment ?? [];
  if (!breakdown) return null;
  const names = SEGMENT_NAMES[breakdown.by];
  const groups = breakdown.segments.map(({ segment, choices }) => ({
    name: names.segments[segment] ?? segment,
    choices,
  }));
  return (
    <Card
      title="By kind of visitor"
      hint={EXPLORATORY}
      actions={
        <SelectField
          label="Split by"
          value={by}
          onChange={onChange}
          options={SEGMENT_KINDS.map((kind) => [kind, SEGMENT_NAMES[kind].label])}
        />
      }
    >
      {groups.length > 0 && (
        <GroupTable label="Segments" head={names.label} groups={groups} agent={agent} measure={measure} />
      )}
      {breakdown.unknown > 0 && (
        <p class="muted">
          This is not known for {counted(breakdown.unknown, "visitor")}. Servers, imports and older scripts do
          not tell.
        </p>
      )}
    </Card>
  );
}
