import type { IconNode } from "lucide";
import type { ComponentChildren } from "preact";
import { Icon } from "./icon.tsx";

interface Props {
  icon?: IconNode;
  /** Without children, this is all that names it. */
  label?: string;
  kind?: string;
  keys?: string;
  pressed?: boolean;
  disabled?: boolean;
  onClick(): unknown;
  children?: ComponentChildren;
}

export const Button = ({ icon, label, kind = "", keys, pressed, disabled, onClick, children }: Props) => (
  <button
    type="button"
    class={children ? kind : `square ${kind || "quiet"}`}
    aria-label={label}
    title={[label, keys && `(${keys})`].filter(Boolean).join(" ") || undefined}
    aria-pressed={pressed}
    disabled={disabled}
    onClick={() => onClick()}
  >
    {icon && <Icon of={icon} />}
    {children}
  </button>
);

/** Buttons of which one, or some, are pressed. */
export const Segments = ({ label, children }: { label: string; children: ComponentChildren }) => (
  <fieldset class="segments" aria-label={label}>
    {children}
  </fieldset>
);
