import type { Combinator, Step } from "../../src/core/selector-steps.ts";
import { withRealDom } from "../hydration/cover.ts";
import { withOwnAttributes } from "./own-attributes.ts";
import { hasText, patternFor } from "./own-text.ts";
import { byOwnOrder, isOurs, ownParent, ownPreviousElement, stayAway } from "./own-tree.ts";
import type { OnHost } from "./watcher.ts";

// Matches the selectors that have one of our pseudo-classes. Their combinators go by the page's own tree, so
// that such a selector means the same elements in every variation.

/** Says which elements to keep whatever their text is. */
type IsExempt = (element: Element) => boolean;

const isRelated = (element: Element, combinator: Combinator, others: Set<Node>) => {
  const next = combinator === "+" || combinator === "~" ? ownPreviousElement : ownParent;
  for (let node = next(element); node; node = next(node)) {
    if (others.has(node)) return true;
    if (combinator === "+" || combinator === ">") break;
  }
  return false;
};

const follow = (steps: Step[], onHost?: OnHost, isExempt?: IsExempt) => {
  let roots: ParentNode[] = [document];
  /** Nothing until the first step within the roots. */
  let found: Element[] | undefined;
  for (const step of steps) {
    const [kind] = step;
    const before = found ?? [];
    if (WITH.shadow && kind === ">>>") {
      roots = before.flatMap((host) => {
        onHost?.(host);
        return host.shadowRoot ?? [];
      });
      found = undefined;
    } else if (WITH.hasText && (kind === "text" || kind === "exact")) {
      const pattern = patternFor(step[1], kind === "exact");
      found = before.filter((element) => hasText(element, pattern) || isExempt?.(element));
    } else if (WITH.nthMatch && kind === "nth") {
      found = before.filter((element) => !isOurs(element)).slice(step[1] - 1, step[1]);
    } else if (WITH.had && kind === "had") {
      found = before.filter((element) => withOwnAttributes(element).matches(step[1]));
    } else if (kind === "is") {
      found = before.filter((element) => element.matches(step[1]));
    } else {
      const others = found && new Set<Node>(found);
      found = roots.flatMap((root) => {
        const related = [...root.querySelectorAll(step[1] as string)].filter(
          (element) => !others || isRelated(element, kind as Combinator, others),
        );
        return WITH.moving && WITH.nthMatch && related.some(isDisplaced) ? related.sort(byOwnOrder) : related;
      });
    }
  }
  return found ?? [];
};

/** Whether we moved the node, or one around it. */
const isDisplaced = (node: Node | null): boolean =>
  !!node && (!!stayAway(node) || isDisplaced(node.parentNode));

/** The moved elements among each selector's last matches. */
const lastMoved = /* @__PURE__ */ new WeakMap<Step[][], Element[]>();

/** The matches of a list of selectors. */
export const querySteps = (list: Step[][], onHost?: OnHost, isExempt?: IsExempt) => {
  let matches: Element[] = [];
  // A click can come while the mask shows hydration another tree.
  withRealDom(() => {
    matches = list.flatMap((steps) => follow(steps, onHost, isExempt));
    if (!WITH.moving) return;
    // The page has removed such an element's old place. Its move must see it once more, to remove it too.
    const homeless = lastMoved.get(list)?.filter((element) => stayAway(element)?._home.isConnected === false);
    matches.push(...(homeless ?? []));
    lastMoved.set(list, matches.filter(stayAway));
  });
  return [...new Set(matches)];
};
