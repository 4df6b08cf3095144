import { ADDED, addedBy } from "../../../../src/core/added.ts";
import type { WrittenAction } from "../../../../src/core/editor.ts";
import { ancestry, areaOf, childrenOf } from "../page/hit.ts";
import { labelOf, ownText } from "../page/labels.ts";
import { knownSelector, selection, selectorsOf, widths } from "../session/selection.ts";
import { page, say } from "../session/state.ts";
import { changeActions, currentActions } from "./change.ts";
import { longestRun } from "./longest-run.ts";
import { hasWidths, insertOf } from "./with-action.ts";

/** An insert that is not on the page yet. */
export type NewInsert = Pick<WrittenAction, "module"> & { html: string; label?: string };

export const siblingsOf = (element: Element) =>
  element.parentElement && element.localName !== "body"
    ? childrenOf(element.parentElement, page.peek()).filter(
        (child) => child.parentNode === element.parentNode,
      )
    : [];

/** What moves when this is reordered: a card that is alone in its column takes the column along. */
export const movableOf = (element: Element) => ancestry(element).find((each) => siblingsOf(each).length > 1);

/** A wrapper that is mostly filled by its only child is part of it, as a column is of its card. */
const MIN_FILL = 0.6;

export function withWrappers(element: Element): Element {
  const parent = element.parentElement;
  if (!parent || parent.localName === "body" || siblingsOf(element).length > 1 || ownText(parent))
    return element;
  return parent.localName === "li" || areaOf(element) > MIN_FILL * areaOf(parent)
    ? withWrappers(parent)
    : element;
}

/** The preview builds inserted elements anew, so those are known by their names. */
const identityOf = (element: Element) => element.getAttribute(ADDED) ?? element;

/** The move or insert that puts an element where it is. */
export function placerOf(element: Element) {
  const [name, selector] = [element.getAttribute(ADDED), knownSelector(element)];
  return currentActions().find(
    (action) =>
      hasWidths(action, widths.peek()) &&
      (action.module === "wa-move" ? action.selector === selector : name && addedBy(action.html) === name),
  );
}

/** The action that puts an element, or an insert, at a position. */
export function placing(
  own: WrittenAction | NewInsert,
  position: string,
  anchor: { selector: string; label: string },
) {
  const { module, selector, label, html } = own as WrittenAction;
  const shared = { position, widths: widths.peek() };
  if (module === "wa-move")
    return { module, selector, target: anchor.selector, ...shared, label, targetLabel: anchor.label };
  // A copy is called after its original, and anything else after its neighbour.
  return {
    module,
    selector: anchor.selector,
    html,
    ...shared,
    label: addedBy(html)?.startsWith("copy") ? label : anchor.label,
  };
}

export const named = (element: Element) => ({ label: labelOf(element), selector: selectorsOf(element).own });

/** Changes to inserted elements only take hold after their insert, so these go as early as they can. */
export function withPlacers(actions: WrittenAction[], replaced: WrittenAction[], placers: WrittenAction[]) {
  const gone = replaced.map((action) => JSON.stringify(action));
  const rest = actions.filter((action) => !gone.includes(JSON.stringify(action)));
  const needed = placers.flatMap(({ selector, target }) => [selector, target].map(insertOf));
  const isBefore = (action: WrittenAction) =>
    (addedBy(action.html) && needed.includes(addedBy(action.html))) ||
    (placers[0]?.widths && !action.widths && /^wa-(move|insert)$/.test(action.module));
  return rest.toSpliced(rest.findLastIndex(isBefore) + 1, 0, ...placers);
}

/**
 * Puts a parent's children in this order. All their moves and inserts are written anew, each beside an element that
 * stays: one that followed another moved element would be dragged along by it, or chase it in a circle.
 */
export function arrange(parent: Element, order: (Element | NewInsert)[], moved: Element | NewInsert) {
  const site = page.peek();
  const placers = order.map((item) => ("module" in item ? item : placerOf(item)));
  const replaced = placers.filter((placer) => placer && "selector" in placer) as WrittenAction[];
  const container = named(parent);
  const isReplaced = ({ action }: { action?: WrittenAction }) =>
    replaced.some(
      (own) =>
        own.module === action?.module &&
        own.selector === action.selector &&
        own.html === action.html &&
        hasWidths(own, action.widths),
    );
  const home = site.without(
    () => [...(site.matchesOf(container.selector)[0]?.children ?? [])].map(identityOf),
    isReplaced,
  );
  const places = order.map((item) => ("module" in item ? -1 : home.indexOf(identityOf(item))));
  const staying = longestRun(places, order.indexOf(moved));

  const nameAt = (index: number) => named(order[index] as Element);
  const written = order.flatMap((_, index) => {
    if (staying.has(index)) return [];
    const own = placers[index] ?? { module: "wa-move", ...nameAt(index) };
    const previous = [...staying].findLast((other) => other < index);
    const [next] = staying;
    if (previous !== undefined) return placing(own, "after", nameAt(previous));
    return next === undefined ? placing(own, "prepend", container) : placing(own, "before", nameAt(next));
  });
  return changeActions((actions) => withPlacers(actions, replaced, written));
}

/** Puts an element, or a new insert, before or after one of the page's. */
export function placeBeside(item: Element | NewInsert, sibling: Element, position: "before" | "after") {
  const others: (Element | NewInsert)[] = siblingsOf(sibling).filter((other) => other !== item);
  const index = others.indexOf(sibling) + (position === "after" ? 1 : 0);
  return arrange(sibling.parentElement as Element, others.toSpliced(index, 0, item), item);
}

export function neighbourOf(element: Element, step: 1 | -1) {
  const movable = movableOf(element);
  const siblings = movable ? siblingsOf(movable) : [];
  return siblings[siblings.indexOf(movable as Element) + step];
}

const nudges = { last: Promise.resolve() };

/** Moves the selection by one place. A quick second press waits, as it depends on where the first has put it. */
export function nudge(step: 1 | -1) {
  nudges.last = nudges.last
    .then(async () => {
      const element = selection.peek()?.element;
      const neighbour = element && neighbourOf(element, step);
      if (neighbour)
        await placeBeside(movableOf(element) as Element, neighbour, step > 0 ? "after" : "before");
    })
    .catch(({ message }) => say("error", message));
}

const CONTROLS = "input, select, textarea, button";

export function moveTo(element: Element, target: Element, position: string) {
  const isBeside = position === "before" || position === "after";
  const form = element.parentElement?.closest("form");
  const leavesForm = form && !form.contains(isBeside ? target.parentElement : target);
  if (leavesForm && element.matches(`${CONTROLS}, :has(${CONTROLS})`))
    return say("error", "Outside its form, this field or button would stop working. Move the whole form.");
  if (isBeside && siblingsOf(target).includes(target)) return placeBeside(element, target, position);
  const placer = placerOf(element);
  const written = placing(placer ?? { module: "wa-move", ...named(element) }, position, named(target));
  return changeActions((actions) => withPlacers(actions, placer ? [placer] : [], [written]));
}
