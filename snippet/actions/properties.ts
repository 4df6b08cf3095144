import { original } from "../page/slots.ts";
import { type Layer, patch } from "./patch.ts";

/** Reverting should not leave `class=""` or `style=""` behind. */
export const dropIfEmpty = (element: Element, attribute: string) => {
  if (element.getAttribute(attribute) === "") element.removeAttribute(attribute);
};

export const IMPORTANT = "!important";

const readStyle = ({ style }: HTMLElement, name: string) =>
  style.getPropertyValue(name) + (style.getPropertyPriority(name) && IMPORTANT);

export const originalStyle = (element: HTMLElement, name: string) =>
  original(element, `:${name}`, readStyle(element, name));

/** `value` may end in `!important`. */
export const patchStyle = (layer: Layer, element: HTMLElement, name: string, value: string) =>
  patch(
    layer,
    element,
    `:${name}`,
    value,
    () => readStyle(element, name),
    (wanted) => {
      element.style.setProperty(
        name,
        wanted.replace(IMPORTANT, ""),
        wanted.endsWith(IMPORTANT) ? "important" : "",
      );
      dropIfEmpty(element, "style");
    },
  );

export const patchHidden = (layer: Layer, element: HTMLElement) =>
  patchStyle(layer, element, "display", `none${IMPORTANT}`);
