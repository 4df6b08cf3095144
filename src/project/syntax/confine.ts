import { parse, type Selector, type SelectorList } from "css-tree";
import { hasOwnPseudoClass, splitAt } from "../../core/selector-steps.ts";
import type { Action } from "../schema/actions.ts";
import { parseSelector } from "./selector.ts";

// Text that is harmless in a heading runs in a <script>, and so does an address that is harmless on an <img>. A
// selector such as "#main" does not tell which of them it will find.

/** The elements on which an attribute that holds an address loads no code. */
export const ADDRESS_HOLDERS = new Map([
  ["href", ["a", "area"]],
  ["src", ["img", "source", "video", "audio"]],
  ["srcset", ["img", "source"]],
  ["poster", ["video"]],
]);

/** The tag that each selector of a list asks for, or `undefined` where it asks for none. */
export function tagsOf(selector: string): (string | undefined)[] {
  const list = parse(parseSelector(selector).css, { context: "selectorList" }) as SelectorList;
  return list.children.toArray().map((each) => {
    const parts = (each as Selector).children.toArray();
    const first = parts[parts.findLastIndex(({ type }) => type === "Combinator") + 1];
    return first?.type === "TypeSelector" && first.name !== "*" ? first.name.toLowerCase() : undefined;
  });
}

export const limited = (selector: string, limit: string) =>
  // Our own pseudo-classes cannot stand inside :is().
  hasOwnPseudoClass(selector)
    ? splitAt(",", selector)
        .map((each) => each + limit)
        .join(", ")
    : (tagsOf(selector).length > 1 ? `:is(${selector})` : selector.trim()) + limit;

const narrowed = (selector: string, limit: string) =>
  tagsOf(selector).every(Boolean) ? selector : limited(selector, limit);

/** The action, unable to reach an element that would run what it writes, unless its selector names that tag. */
export function confine(action: Action): Action {
  switch (action.module) {
    case "wa-set-text":
    case "wa-edit-text":
    case "wa-set-html":
    case "wa-insert":
      return { ...action, selector: narrowed(action.selector, ":not(script)") };
    case "wa-move":
      return { ...action, target: narrowed(action.target, ":not(script)") };
    case "wa-set-attr": {
      const holders = ADDRESS_HOLDERS.get(action.name.toLowerCase());
      return holders ? { ...action, selector: narrowed(action.selector, `:is(${holders})`) } : action;
    }
    default:
      return action;
  }
}
