import { batch, computed, signal } from "@preact/signals";
import { ADDED, addedSelector } from "../../../../src/core/added.ts";
import type { Width } from "../../../../src/core/widths.ts";
import { applied, notice, page, state, tab } from "./state.ts";

export interface Selection {
  element: Element;
  /** Finds this element alone. */
  own: string;
  /** Finds it and those like it, if there are any. */
  alike?: string;
  /** What the next change applies to: one of those two, or what someone wrote. */
  selector: string;
  /** What else was under the pointer. */
  nearby: Element[];
}

export const selection = signal<Selection | undefined>(undefined);

/** Which widths the next change is for. Default: all. */
export const widths = signal<Width[] | undefined>(undefined);

/** Which change set gets the next change. Default: that of the page. */
export const chosenPage = signal<number | undefined>(undefined);

/** What a click, or a row of the list, would select. */
export const hovered = signal<Element[]>([]);

/** While a goal is being made: its matches, which are outlined in place of the selection's. */
export const marked = signal<Element[] | undefined>(undefined);

/** While set, it gets the next pick in place of the selection. */
export const picking = signal<((element: Element) => void) | undefined>(undefined);

export const matches = computed(() => {
  applied.value;
  return selection.value ? page.value.matchesOf(selection.value.selector) : [];
});

export function findsOnly(selector: string, element: Element) {
  const found = page.peek().matchesOf(selector);
  return found.length === 1 && found[0] === element;
}

/** The selector by which the draft already names an element, so that a second change meets the first. */
export function knownSelector(element: Element) {
  const name = element.getAttribute(ADDED);
  if (name) return addedSelector(name);
  const actions = state.peek()?.pages.flatMap(({ isHere, actions }) => (isHere ? actions : [])) ?? [];
  const selectors = actions.flatMap(({ selector, target }) => [selector, target] as (string | undefined)[]);
  return [...new Set(selectors)].find((selector) => selector && findsOnly(selector, element));
}

/** Selectors for the control's page, which all variations and goals share, if they also hold with the draft. */
export function selectorsOf(element: Element): Pick<Selection, "own" | "alike"> {
  const site = page.peek();
  const known = knownSelector(element);
  if (known && element.hasAttribute(ADDED)) return { own: known };
  const look = () => ({ own: known ?? site.selectorFor(element), alike: site.selectorForAllLike(element) });
  // HTML that was written by hand is not on the control's page.
  if (element.closest("[data-waxwing]")) return look();
  const inControl = site.without(look);
  return findsOnly(inControl.own, element) ? inControl : look();
}

export function select(element: Element, more: Partial<Selection> = {}) {
  page.peek().showRealDom(true);
  const selectors = selectorsOf(element);
  batch(() => {
    selection.value = { element, ...selectors, selector: selectors.own, nearby: [], ...more };
    picking.value = undefined;
    notice.value = undefined;
    tab.value = "element";
  });
}

export function setSelector(selector: string) {
  const current = selection.peek();
  if (current) selection.value = { ...current, selector };
}

export function clearSelection() {
  selection.value = undefined;
  picking.value = undefined;
}

/** The page, or the preview, may have replaced the element with a new one. */
export function findSelectionAgain() {
  const current = selection.peek();
  if (!current || current.element.isConnected) return;
  const [element] = page.peek().matchesOf(current.own);
  selection.value = element && { ...current, element, nearby: [] };
}

export function reveal(element: Element) {
  const { top, bottom } = element.getBoundingClientRect();
  const { innerHeight } = page.peek().window;
  const isInView = top >= 0 && (bottom <= innerHeight || top < innerHeight / 2);
  // Not "nearest", which leaves it under a fixed header.
  if (!isInView)
    element.scrollIntoView({ block: bottom - top > innerHeight ? "start" : "center", behavior: "instant" });
}
