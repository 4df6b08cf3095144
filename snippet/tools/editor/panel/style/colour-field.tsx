import { RotateCcw } from "lucide";
import { useState } from "preact/hooks";
import { toHex } from "../../page/palette.ts";
import { say } from "../../session/state.ts";
import { Button } from "../../ui/button.tsx";
import { Field, useValue } from "../../ui/fields.tsx";

interface Props {
  label: string;
  /** As the browser computes it. */
  value: string;
  /** The page's own colours. */
  colours: string[];
  isChanged: boolean;
  /** An empty colour takes the change back. */
  onChange(colour: string): unknown;
}

export function ColourField({ label, value, colours, isChanged, onChange }: Props) {
  const [isOpen, setOpen] = useState(false);
  const hex = toHex(value);
  const picker = useValue(hex ?? "#ffffff");
  function type(written: string) {
    const colour = written.trim().replace(/^[\da-f]{3,8}$/i, "#$&");
    if (!colour || CSS.supports("color", colour)) onChange(colour);
    else say("error", `"${written}" is no colour. Write one such as #c2410c.`);
  }
  return (
    <div class="colour">
      <span aria-hidden="true">{label}</span>
      {isChanged && (
        <Button icon={RotateCcw} label={`Reset ${label.toLowerCase()}`} onClick={() => onChange("")} />
      )}
      <button
        type="button"
        class={hex ? "swatch" : "swatch none"}
        style={{ backgroundColor: hex }}
        aria-label={`Choose ${label.toLowerCase()}`}
        aria-expanded={isOpen}
        onClick={() => setOpen(!isOpen)}
      />
      <Field bare code label={label} value={hex ?? ""} placeholder="none" onChange={type} />
      <fieldset class="swatches" aria-label={`${label}: colours of this page`} hidden={!isOpen}>
        {colours.map((colour) => (
          <button
            key={colour}
            type="button"
            class="swatch"
            style={{ backgroundColor: colour }}
            aria-label={colour}
            title={colour}
            aria-pressed={colour === hex}
            onClick={() => onChange(colour)}
          />
        ))}
        <input
          {...picker}
          type="color"
          aria-label={`${label}: any other`}
          title="Any other colour"
          onInput={({ currentTarget }) => onChange(currentTarget.value)}
        />
      </fieldset>
    </div>
  );
}
