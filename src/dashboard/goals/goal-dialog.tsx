import { useState } from "preact/hooks";
import { DialogButton } from "../ui/dialog.tsx";
import { Checkbox, NumberField, SelectField, TextField } from "../ui/fields.tsx";
import { type GoalFile, type TriggerKind, triggerSubject } from "./model.ts";

interface TriggerForm {
  label: string;
  field?: string;
  example?: string;
}

const TRIGGERS: Record<string, TriggerForm> = {
  click: { label: "A click on an element", field: "CSS selector", example: "#buy" },
  url: { label: "A visit to a page", field: "Path", example: "/thanks" },
  submit: { label: "A form is submitted", field: "CSS selector of the form", example: "#sign-up" },
  visible: { label: "An element comes into view", field: "CSS selector", example: ".confirmation" },
  event: { label: "A data layer event", field: "Name of the event", example: "purchase" },
  code: { label: "Your own code sends it" },
} satisfies Record<TriggerKind | "code", TriggerForm>;

function triggerOf(kind: string, subject: string): GoalFile["on"] {
  if (kind === "code") return undefined;
  if (kind === "url") return { url: [["${v.loc.path}", "is", subject]] };
  return { [kind]: subject };
}

export function GoalDialog({
  goal,
  onSave,
}: {
  goal?: GoalFile;
  onSave(goal: Omit<GoalFile, "code">, comment: string): Promise<unknown>;
}) {
  const [edits, setEdits] = useState<Partial<GoalFile>>({});
  const shown = { ...(goal ?? { on: { click: "" } }), ...edits };
  const set = (fields: Partial<GoalFile>) => setEdits({ ...edits, ...fields });
  const [kind = "code", written] = Object.entries(shown.on ?? {})[0] ?? [];
  const setTrigger = (nextKind: string, subject: string) => set({ on: triggerOf(nextKind, subject) });
  const { field, example } = TRIGGERS[kind] ?? {};
  return (
    <DialogButton
      label={goal ? "Edit" : "New goal"}
      kind={goal ? "quiet" : "primary"}
      title={goal ? "Edit the goal" : "New goal"}
      verb="Save"
      onSubmit={(comment) => onSave(shown, comment).then(() => setEdits({}))}
    >
      <TextField label="Name" required value={shown.name} onChange={(name) => set({ name })} />
      <SelectField
        label="It is reached by"
        value={kind}
        options={Object.entries(TRIGGERS).map(([name, { label }]) => [name, label])}
        onChange={(next) => setTrigger(next, "")}
      />
      {field && (
        <TextField
          code
          required
          label={field}
          placeholder={example}
          value={triggerSubject(written)}
          onChange={(text) => setTrigger(kind, text)}
        />
      )}
      <NumberField
        label="How often it counts per visitor"
        min={1}
        max={1000}
        value={shown.limit ?? 1}
        onChange={(limit) => set({ limit })}
      />
      <Checkbox
        label="It has a value, such as an order's total"
        value={!!shown.value}
        onChange={(hasValue) => set({ value: hasValue ? (goal?.value ?? {}) : undefined })}
      />
      {shown.value && (
        <TextField
          code
          label="Element that shows the amount"
          hint="Optional: a CSS selector. Leave it empty if your code or the data layer gives the amount."
          placeholder=".order-total"
          value={shown.value.from}
          onChange={(from) => set({ value: { ...shown.value, from: from || undefined } })}
        />
      )}
    </DialogButton>
  );
}
