import { useState } from "preact/hooks";
import { addExclusion, type NewExclusion } from "../api/exclusions.ts";
import { DialogButton } from "../ui/dialog.tsx";
import { Checkbox, SelectField, TextField } from "../ui/fields.tsx";
import { useProject } from "../workspace-context.ts";

interface Props {
  label: string;
  /** The test that is on screen. */
  agent: string;
  /** Its `visitor` is there, if only empty, for a visitor; and absent for a time range. */
  suggestion: NewExclusion;
  onDone(message: string): void;
}

export function ExcludeDialog({ label, agent, suggestion, onDone }: Props) {
  const { timezone, goals, today } = useProject();
  const [edits, setEdits] = useState<NewExclusion>({});
  const rule = { ...suggestion, ...edits };
  const field = (name: "visitor" | "from" | "thru" | "agent" | "goal") => ({
    value: rule[name],
    onChange: (text: string) => setEdits({ ...edits, [name]: text }),
  });
  async function submit(reason: string) {
    onDone(await addExclusion({ ...rule, reason }));
    setEdits({});
  }
  const isOfVisitor = suggestion.visitor !== undefined;
  return (
    <DialogButton
      label={label}
      title={isOfVisitor ? "Exclude a visitor" : "Exclude a time range"}
      verb="Exclude"
      onSubmit={submit}
    >
      {isOfVisitor ? (
        <TextField code required label="Visitor's id" {...field("visitor")} />
      ) : (
        <>
          <TextField
            required
            label="From"
            hint={`In ${timezone}`}
            placeholder={`${today} 14:05`}
            {...field("from")}
          />
          <TextField
            required
            label="To"
            hint="This day or minute is excluded too"
            placeholder={`${today} 14:20`}
            {...field("thru")}
          />
          <Checkbox
            label="Go by when visitors reached the server, not by the time that they claim"
            value={rule.arrived}
            onChange={(arrived) => setEdits({ ...edits, arrived })}
          />
        </>
      )}
      <SelectField
        label="In"
        options={[
          ["", "Every test"],
          [agent, "This test only"],
        ]}
        {...field("agent")}
      />
      <SelectField
        label="Take out"
        options={[
          ["", "Everything"],
          ...goals.map(({ code, name }): [string, string] => [code, `Only the goal ${name || code}`]),
        ]}
        {...field("goal")}
      />
      <p>The events are kept, so you can undo this.</p>
    </DialogButton>
  );
}
