import { matchesOf } from "./matches-of.ts";
import { selectorFor } from "./selector-for.ts";
import { isStableClass } from "./stable-names.ts";

/** A selector for the element and those like it, or `undefined` if there are no others. */
export function selectorForAllLike(element: Element): string | undefined {
  const root = element.getRootNode();
  const classes = [...element.classList].filter(isStableClass).map((name) => `.${name}`);
  const host = root instanceof ShadowRoot ? `${selectorFor(root.host)} >>> ` : "";
  const selector = host + CSS.escape(element.localName) + classes.join("");
  return matchesOf(selector).length > 1 ? selector : undefined;
}
