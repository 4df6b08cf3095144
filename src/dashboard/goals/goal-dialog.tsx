import { useState } from "preact/hooks";
import { DialogButton } from "../ui/dialog.tsx";
import { Checkbox, NumberField, SelectField, TextField } from "../ui/fields.tsx";
import type { GoalFile } from "./model.ts";

const TRIGGERS: Record<string, [label: string, field?: string, example?: string]> = {
  click: ["A click on an element", "CSS selector", "#buy"],
  url: ["A visit to a page", "Path", "/thanks"],
  submit: ["A form is submitted", "CSS selector of the form", "#sign-up"],
  visible: ["An element comes into view", "CSS selector", ".confirmation"],
  event: ["A data layer event", "Name of the event", "purchase"],
  code: ["Your own code sends it"],
};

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
  const setTrigger = (next: string, text: string) =>
    set({
      on: next === "code" ? undefined : { [next]: next === "url" ? [["${v.loc.path}", "is", text]] : text },
    });
  const [, field, example] = TRIGGERS[kind] ?? [];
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
        options={Object.entries(TRIGGERS).map(([name, [label]]) => [name, label])}
        onChange={(next) => setTrigger(next, "")}
      />
      {field && (
        <TextField
          code
          required
          label={field}
          placeholder={example}
          value={String([written].flat(3).at(-1) ?? "")}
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
    </DialogButton>
  );
}
