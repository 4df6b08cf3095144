import type { Run } from "../types.ts";
import { writeAttribute } from "./build.ts";
import { type Layer, patch } from "./patch.ts";
import { dropIfEmpty } from "./properties.ts";
import { keepRendered, type Visual } from "./visual.ts";

export const patchAttribute = (layer: Layer, element: Element, name: string, value: string | null) =>
  patch(
    layer,
    element,
    `@${name}`,
    value,
    () => element.getAttribute(name),
    (wanted) => writeAttribute(element, name, wanted),
  );

/** Handles `wa-set-attr`. */
export const setAttr = (node: Visual & { _name: string; _value: string | null }, run: Run) =>
  keepRendered(node, run, (element, change) => patchAttribute(change, element, node._name, node._value));

/** Handles `wa-set-class`. Each class is patched on its own, so the page stays free to toggle the others. */
export const setClass = (node: Visual & { _classes: [name: string, present: boolean][] }, run: Run) =>
  keepRendered(node, run, (element, change) => {
    for (const [name, present] of node._classes) {
      patch(
        change,
        element,
        `.${name}`,
        present,
        () => element.classList.contains(name),
        (wanted) => {
          element.classList.toggle(name, wanted);
          dropIfEmpty(element, "class");
        },
      );
    }
  });
