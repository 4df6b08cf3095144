import { useState } from "preact/hooks";
import { type Controlled, TextField } from "./fields.tsx";

const MAX_ROWS = 12;

/** Passes on each state of the text that is valid JSON. */
export function JsonField({ label, value, onChange }: { label: string } & Controlled<unknown>) {
  const [typed, setTyped] = useState<{ text: string; standsFor: string; mistake?: string }>();
  // What was typed is shown only while it stands for the value. An undo from outside replaces it.
  const own = typed?.standsFor === JSON.stringify(value) ? typed : undefined;
  function type(text: string) {
    try {
      const parsed = JSON.parse(text);
      setTyped({ text, standsFor: JSON.stringify(parsed) });
      onChange(parsed);
    } catch (error) {
      setTyped({ text, standsFor: JSON.stringify(value), mistake: (error as Error).message });
    }
  }
  const text = own?.text ?? JSON.stringify(value, null, 2);
  return (
    <TextField
      label={label}
      code
      rows={Math.min(MAX_ROWS, text.split("\n").length + 1)}
      value={text}
      onChange={type}
      hint={own?.mistake && `Not valid JSON yet, so this edit is not kept: ${own.mistake}`}
    />
  );
}
