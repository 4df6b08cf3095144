import { useState } from "preact/hooks";
import { queryClient } from "../api/query-client.ts";
import { recount } from "../api/results.ts";
import { DialogButton } from "../ui/dialog.tsx";
import { Checkbox, SelectField, TextField } from "../ui/fields.tsx";
import { CountingFields } from "./counting-fields.tsx";
import { type GoalFile, pagesOf, type TriggerKind, triggerSubject } from "./model.ts";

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

/** What the stored events carry, and only a recount changes. */
const rulesOf = ({ limit = 1, windowDays, value }: Partial<GoalFile>) =>
  [limit, windowDays, value?.min, value?.max, value?.cap].join();

interface Props {
  goal?: GoalFile;
  /** Of the button, where it answers a warning. The recount is then always offered. */
  label?: string;
  /** Edits to start with. */
  suggestion?: Partial<GoalFile>;
  onSave(goal: Omit<GoalFile, "code">, comment: string): Promise<unknown>;
}

export function GoalDialog({ goal, label, suggestion, onSave }: Props) {
  const [edits, setEdits] = useState<Partial<GoalFile>>({});
  const [recounts, setRecounts] = useState(true);
  const shown = { ...(goal ?? { on: { click: "" } }), ...suggestion, ...edits };
  const canRecount = !!goal && (!!label || rulesOf(shown) !== rulesOf(goal));
  async function submit(comment: string) {
    await onSave(shown, comment);
    if (canRecount && recounts) await recount();
    setEdits({});
    await queryClient.invalidateQueries({ queryKey: ["results"] });
  }
  const set = (fields: Partial<GoalFile>) => setEdits({ ...edits, ...fields });
  const [kind = "code", written] = Object.entries(shown.on ?? {})[0] ?? [];
  const setTrigger = (nextKind: string, subject: string) => set({ on: triggerOf(nextKind, subject) });
  const kindOfButton = goal ? "quiet" : "primary";
  const { field, example } = TRIGGERS[kind] ?? {};
  return (
    <DialogButton
      label={label ?? (goal ? "Edit" : "New goal")}
      kind={label ? undefined : kindOfButton}
      title={goal ? "Edit the goal" : "New goal"}
      verb={canRecount && recounts ? "Save and recount" : "Save"}
      onSubmit={submit}
    >
      <TextField label="Name" required value={shown.name} onChange={(name) => set({ name })} />
      <SelectField
        label="It is reached by"
        value={kind}
        options={Object.entries(TRIGGERS).map(([name, form]) => [name, form.label])}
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
      {kind === "click" && !!goal?.clickPages && (
        <Checkbox
          label={`Only on ${pagesOf(goal.clickPages)}`}
          value={!!shown.clickPages}
          onChange={(isOn) => set({ clickPages: isOn ? goal.clickPages : undefined })}
        />
      )}
      <CountingFields shown={shown} goal={goal} set={set} />
      {canRecount && (
        <Checkbox
          label="Recount: apply the limit, cap and window to the visitors so far, in every test"
          value={recounts}
          onChange={setRecounts}
        />
      )}
    </DialogButton>
  );
}
