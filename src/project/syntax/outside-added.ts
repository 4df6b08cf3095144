import { ADDED, addedIn } from "../../core/added.ts";
import type { Action } from "../schema/actions.ts";
import { limited } from "./confine.ts";

const outside = (selector: string) =>
  addedIn(selector) ? selector : limited(selector, `:not([${ADDED}],[${ADDED}] *)`);

/** A duplicate has the classes of its original. A change to the one must leave the other alone. */
export function outsideAdded(action: Action): Action {
  if (action.module === "wa-script" || !("selector" in action)) return action;
  const selector = outside(action.selector);
  return "target" in action
    ? { ...action, selector, target: outside(action.target) }
    : { ...action, selector };
}
