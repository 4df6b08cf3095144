import type { ComponentChildren } from "preact";
import { useId, useState } from "preact/hooks";

interface Labelled {
  label: string;
  hint?: string;
  /** The label is for screen readers only. */
  bare?: boolean;
}

export interface Controlled<Type> {
  value: Type | undefined;
  onChange(value: Type): void;
}

export function Field({
  label,
  hint,
  bare,
  children,
}: Labelled & { children(ids: { id: string; "aria-describedby"?: string }): ComponentChildren }) {
  const id = useId();
  return (
    <div class="field">
      <label for={id} class={bare ? "hidden-label" : ""}>
        {label}
      </label>
      {children({ id, "aria-describedby": hint && `${id}-hint` })}
      {hint && (
        <small id={`${id}-hint`} class="muted">
          {hint}
        </small>
      )}
    </div>
  );
}

interface TextOptions {
  type?: "text" | "url" | "date" | "password";
  placeholder?: string;
  required?: boolean;
  pattern?: string;
  max?: string;
  code?: boolean;
  rows?: number;
  list?: string;
}

export const TextField = ({
  label,
  hint,
  bare,
  value = "",
  onChange,
  code,
  rows,
  type,
  pattern,
  max,
  list,
  ...more
}: Labelled & Controlled<string> & TextOptions) => (
  <Field label={label} hint={hint} bare={bare}>
    {(ids) => {
      const shared = {
        ...ids,
        ...more,
        value,
        class: code ? "code" : "",
        spellcheck: !code,
        onInput: (event: Event) => onChange((event.target as HTMLInputElement).value),
      };
      return rows ? (
        <textarea {...shared} rows={rows} />
      ) : (
        <input {...shared} {...({ type, pattern, max, list } as object)} />
      );
    }}
  </Field>
);

/** Keeps what is typed while it means the same value, so that "1." can become "1.5". */
export function NumberField({
  label,
  hint,
  bare,
  value,
  onChange,
  min = 0,
  max,
}: Labelled & Controlled<number | undefined> & { min?: number; max?: number }) {
  const [text, setText] = useState("");
  const parse = (typed: string) => (typed ? Number(typed) : undefined);
  const type = (typed: string) => {
    setText(typed);
    onChange(parse(typed));
  };
  return (
    <Field label={label} hint={hint} bare={bare}>
      {(ids) => (
        <input
          {...ids}
          type="number"
          step="any"
          min={min}
          max={max}
          value={!text || parse(text) !== value ? (value ?? "") : text}
          onInput={({ currentTarget }) => type(currentTarget.value)}
        />
      )}
    </Field>
  );
}

export function SelectField({
  label,
  hint,
  bare,
  value = "",
  onChange,
  options,
}: Labelled & Controlled<string> & { options: (string | [value: string, label: string])[] }) {
  const pairs = options.map((option) => (typeof option === "string" ? [option, option] : option));
  // A file may hold what the list does not offer.
  if (!pairs.some(([own]) => own === value)) pairs.push([value, value]);
  return (
    <Field label={label} hint={hint} bare={bare}>
      {(ids) => (
        <select {...ids} value={value} onChange={({ currentTarget }) => onChange(currentTarget.value)}>
          {pairs.map(([own, text]) => (
            <option key={own} value={own}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export const Checkbox = ({
  label,
  value,
  onChange,
  disabled,
}: { label: ComponentChildren; disabled?: boolean } & Controlled<boolean>) => (
  <label class="check">
    <input
      type="checkbox"
      checked={!!value}
      disabled={disabled}
      onChange={({ currentTarget }) => onChange(currentTarget.checked)}
    />
    <span>{label}</span>
  </label>
);
