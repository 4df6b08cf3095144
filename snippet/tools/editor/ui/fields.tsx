import type { IconNode } from "lucide";
import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { Icon } from "./icon.tsx";

const TYPING_MS = 2000;

type Control = HTMLInputElement & HTMLTextAreaElement;

const isFocused = (control: Element) => (control.getRootNode() as ShadowRoot).activeElement === control;

/** Shows each new `value`, but not over what someone is typing: the draft's answer comes a moment after each key. */
export function useValue(value: string) {
  const ref = useRef<Control>(null);
  const typedAt = useRef(0);
  useLayoutEffect(() => {
    const isTyping = ref.current && isFocused(ref.current) && Date.now() - typedAt.current < TYPING_MS;
    if (ref.current && !isTyping) ref.current.value = value;
  }, [value]);
  const onInputCapture = () => {
    typedAt.current = Date.now();
  };
  return { ref, onInputCapture };
}

interface FieldProps {
  label: string;
  value: string;
  /** When the field is left, or Enter is pressed. */
  onChange?(value: string): unknown;
  onInput?(value: string): unknown;
  type?: "text" | "number";
  rows?: number;
  code?: boolean;
  /** Its label is for screen readers only. */
  bare?: boolean;
  step?: number;
  min?: number;
  placeholder?: string;
  name?: string;
}

export function Field({ label, value, onChange, onInput, rows, code, bare, ...rest }: FieldProps) {
  const id = useId();
  const Tag = (rows ? "textarea" : "input") as "input";
  return (
    <div class="field">
      {!bare && <label for={id}>{label}</label>}
      <Tag
        {...(rest as object)}
        {...(rows && { rows })}
        {...useValue(value)}
        id={id}
        aria-label={bare ? label : undefined}
        class={code ? "code" : undefined}
        spellcheck={false}
        autocomplete="off"
        onInput={({ currentTarget }) => onInput?.(currentTarget.value)}
        onChange={({ currentTarget }) => onChange?.(currentTarget.value)}
      />
    </div>
  );
}

interface SelectProps {
  label: string;
  value: string;
  options: (readonly [value: string, label: string])[];
  onChange(value: string): unknown;
  bare?: boolean;
}

export function Select({ label, value, options, onChange, bare }: SelectProps) {
  const id = useId();
  return (
    <div class="field">
      {!bare && <label for={id}>{label}</label>}
      <select
        id={id}
        aria-label={bare ? label : undefined}
        value={value}
        onChange={({ currentTarget }) => onChange(currentTarget.value)}
      >
        {options.map(([own, text]) => (
          <option key={own} value={own}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

/** Which sections were opened or closed by hand. That holds for the next element too. */
const opened = new Map<string, boolean>();

export function Section(props: {
  title: string;
  icon: IconNode;
  open?: boolean;
  main?: boolean;
  children: ComponentChildren;
}) {
  const { title, icon, open = false, main, children } = props;
  const ref = useRef<HTMLDetailsElement>(null);
  useLayoutEffect(() => {
    if (ref.current) ref.current.open = opened.get(title) ?? open;
  }, [open]);
  return (
    <details class={main ? "section main" : "section"} ref={ref}>
      {/* biome-ignore lint/a11y/noStaticElementInteractions: a summary is a button */}
      <summary onClick={() => opened.set(title, !ref.current?.open)}>
        <Icon of={icon} />
        {title}
      </summary>
      <div class="stack">{children}</div>
    </details>
  );
}

/** Gives `onSubmit` its fields by name. */
export function Form({
  onSubmit,
  children,
}: {
  onSubmit(fields: Record<string, string>): unknown;
  children: ComponentChildren;
}) {
  return (
    <form
      class="stack"
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit(Object.fromEntries(new FormData(event.currentTarget)) as Record<string, string>);
      }}
    >
      {children}
    </form>
  );
}
