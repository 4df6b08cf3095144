import { Checkbox, NumberField, SelectField, TextField } from "../ui/fields.tsx";
import type { GoalFile } from "./model.ts";

/** The highest that the schema allows, so that every order counts. */
const MAX_LIMIT = 1000;
/** A start that suits dollars or euros. Results warn if a cap cuts down ordinary orders. */
const FIRST_CAP = 1000;

interface Props {
  shown: Partial<GoalFile>;
  /** As it is saved, unless it is new. */
  goal?: GoalFile;
  set(fields: Partial<GoalFile>): void;
}

function ValueFields({ shown: { value }, goal, set }: Props) {
  const setValue = (fields: GoalFile["value"]) => set({ value: { ...value, ...fields } });
  return (
    <>
      <div class="row">
        <TextField
          label="Currency"
          placeholder="USD"
          value={value?.currency}
          onChange={(currency) => setValue({ currency: currency.trim().toUpperCase() || undefined })}
        />
        <NumberField
          label="Cap: a larger order counts as"
          value={value?.cap}
          onChange={(cap) => setValue({ cap })}
        />
      </div>
      {goal?.value?.max !== undefined && (
        <NumberField
          label="Max: a larger order is left out"
          hint="Clear this and set a cap, so that no buyer is lost."
          value={value?.max}
          onChange={(max) => setValue({ max })}
        />
      )}
      <TextField
        code
        label="Element that shows the amount"
        hint="Optional: a CSS selector. Leave it empty if your code or the data layer gives the amount."
        placeholder=".order-total"
        value={value?.from}
        onChange={(from) => setValue({ from: from || undefined })}
      />
    </>
  );
}

/** The fields that say what a goal is worth, and when it counts. */
export function CountingFields(props: Props) {
  const { shown, goal, set } = props;
  function toggleValue(hasValue: boolean) {
    if (!hasValue) set({ value: undefined, limit: goal?.limit });
    else set(goal?.value ? { value: goal.value } : { value: { cap: FIRST_CAP }, limit: MAX_LIMIT });
  }
  return (
    <>
      <Checkbox
        label="It has a value, such as an order's total"
        value={!!shown.value}
        onChange={toggleValue}
      />
      {shown.value && <ValueFields {...props} />}
      <div class="row">
        <NumberField
          label="How often it counts per visitor"
          min={1}
          max={MAX_LIMIT}
          value={shown.limit ?? 1}
          onChange={(limit) => set({ limit })}
        />
        <SelectField
          label="What is better"
          value={String(shown.better ?? "more")}
          options={[
            ["more", "More of it"],
            ["less", "Less of it"],
          ]}
          onChange={(better) => set({ better: better === "less" ? better : undefined })}
        />
      </div>
      <NumberField
        label="Window, in days"
        hint="Optional, for a goal that takes days. Visitors are compared once they have had this long, and a later goal does not count."
        min={1}
        max={365}
        value={shown.windowDays}
        onChange={(windowDays) => set({ windowDays })}
      />
    </>
  );
}
