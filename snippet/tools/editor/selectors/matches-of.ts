import { hasOwnPseudoClass, splitAt, stepsOf } from "../../../../src/core/selector-steps.ts";
import { query } from "../../../page/query.ts";
import { querySteps } from "../../../page/steps.ts";

/** The elements that a written selector matches now; none if it is not valid. */
export function matchesOf(selector: string): Element[] {
  try {
    if (hasOwnPseudoClass(selector)) return querySteps(stepsOf(selector));
    const parts = splitAt(">>>", selector);
    return query([parts.at(-1) as string, undefined, parts.slice(0, -1)]);
  } catch {
    return [];
  }
}
