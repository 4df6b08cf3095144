import { useState } from "preact/hooks";
import { page } from "../session/state.ts";
import { Field } from "../ui/fields.tsx";

export const countOf = (length: number) => `${length || "No"} ${length === 1 ? "match" : "matches"}`;

/** Counts the matches as a selector is typed. */
export function SelectorField({ value, onChange }: { value: string; onChange(selector: string): unknown }) {
  const [typed, setTyped] = useState<{ from: string; text: string }>();
  const shown = typed?.from === value ? typed.text : value;
  return (
    <>
      <Field
        code
        label="Selector"
        value={value}
        onInput={(text) => setTyped({ from: value, text })}
        onChange={(text) => text.trim() && onChange(text.trim())}
      />
      <output class="muted">{countOf(page.value.matchesOf(shown).length)}</output>
    </>
  );
}
