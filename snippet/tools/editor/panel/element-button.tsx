import type { ComponentChildren } from "preact";
import { hovered, picking, reveal, select } from "../session/selection.ts";

/** Outlines elements on the page while the pointer is on a control. */
export const outlining = (find: () => Element[]) => ({
  onPointerEnter() {
    hovered.value = find();
  },
  onPointerLeave() {
    hovered.value = [];
  },
});

interface Props {
  of: Element;
  kind?: string;
  nearby?: Element[];
  children: ComponentChildren;
}

/** Does what a click on the element would. */
export function ElementButton({ of, kind = "chip", nearby = [], children }: Props) {
  function choose({ currentTarget }: Event) {
    // The button is about to go, so the selection's outline takes the focus.
    (currentTarget as HTMLElement).blur();
    hovered.value = [];
    if (picking.peek()) return picking.peek()?.(of);
    select(of, { nearby });
    reveal(of);
  }
  return (
    <button type="button" class={kind} onClick={choose} {...outlining(() => [of])}>
      {children}
    </button>
  );
}
