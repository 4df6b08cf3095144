import { original, slotsByNode } from "./slots.ts";

/** The element, or if actions have changed it, a stand-in with the attributes that the page gave it. */
export const withOwnAttributes = (element: Element) => {
  const slots = slotsByNode.get(element);
  if (!slots) return element;
  // In a document without a window, an image's copy loads nothing and a custom element's does not start.
  const copy = document.implementation.createHTMLDocument().importNode(element);
  for (const key of slots.keys()) {
    if (!key.startsWith("@")) continue;
    const name = key.slice(1);
    const own = original(element, key, element.getAttribute(name));
    if (own === null) copy.removeAttribute(name);
    else copy.setAttribute(name, own);
  }
  return copy;
};
