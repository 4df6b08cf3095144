import { type Candidate, candidatesFor } from "./candidates.ts";
import { type Name, scoreOf } from "./name.ts";
import { createSearch, type Root } from "./search.ts";

// An element's selector is one of its names, alone or after the selector of an ancestor within which no other
// element has that name. Of all those, the one with the lowest score wins.

/** A wrapper ends the match of `>`. */
const COST_OF_CHILD = 18;
/** Counting finds another element as soon as the order changes, and the more there are to count, the sooner. */
const costOfCounting = (count: number) => 100 + 20 * count;

const isWholePage = (element: Element) => element === document.body || element === document.documentElement;

/** The ancestors that may start a selector, the nearest first. */
function anchorsOf(element: Element): Element[] {
  const parent = element.parentElement;
  return parent && !isWholePage(parent) ? [parent, ...anchorsOf(parent)] : [];
}

/** The matches inside an ancestor of the one at `position`. They follow each other, so it takes two binary searches. */
function within(anchor: Element, matches: Element[], position: number): Element[] {
  const edge = (inside: number, outside: number): number => {
    if (Math.abs(inside - outside) === 1) return inside;
    const middle = Math.floor((inside + outside) / 2);
    const isInside = matches[middle] !== anchor && anchor.contains(matches[middle] as Element);
    return isInside ? edge(middle, outside) : edge(inside, middle);
  };
  return matches.slice(edge(position, -1), edge(position, matches.length) + 1);
}

function createLocator(root: Root) {
  const search = createSearch(root);
  const located = new Map<Element, Name>();
  /** From 0 to 1: how likely it is that what a site adds lands here. A component's markup changes less than a page's. */
  const exposureOfRoot = root === document ? 1 : 0.2;
  const exposureOf = (anchor: Element) =>
    0.05 + (0.5 * search.sizeOf(anchor)) / (search.sizeOf(anchor) + 100);

  function find(element: Element): Name {
    const anchors = anchorsOf(element);
    let best: Name = { css: "", cost: Infinity, luck: 0 };
    const isWorth = (cost: number) => cost < scoreOf(best);
    const consider = (name: Name) => {
      if (scoreOf(name) < scoreOf(best)) best = name;
    };
    const considerAfter = (anchor: Element, combinator: " " | " > ", name: Name) => {
      const cost = name.cost + (combinator === " " ? 0 : COST_OF_CHILD);
      if (!isWorth(cost + 1)) return;
      const start = locate(anchor);
      const luck = name.luck * Math.min(exposureOfRoot, start.luck + exposureOf(anchor));
      consider({ css: start.css + combinator + name.css, cost: start.cost + cost, luck });
    };

    /** `among` says how the candidate picks the element from some of its matches, if it can. */
    const tryEachScope = (candidate: Candidate, among: (matches: Element[]) => Name | undefined) => {
      const matches = candidate.matches();
      const position = matches.indexOf(element);
      const alone = among(matches);
      if (alone) consider({ ...alone, luck: alone.luck * exposureOfRoot });
      for (const anchor of anchors) {
        const inside = within(anchor, matches, position);
        const asChild = anchor === anchors[0] && among(inside.filter((other) => other.parentNode === anchor));
        const asDescendant = among(inside);
        if (asDescendant) considerAfter(anchor, " ", asDescendant);
        if (asChild) considerAfter(anchor, " > ", asChild);
        if (!asDescendant || !isWorth(asDescendant.cost)) break;
      }
    };

    const tried: Candidate[] = [];
    for (const candidate of candidatesFor(element, search, isWorth)) {
      if (!isWorth(candidate.cost) || !candidate.matches().includes(element)) continue;
      tried.push(candidate);
      tryEachScope(candidate, ({ length }) => (length === 1 ? candidate : undefined));
    }
    for (const candidate of tried) {
      if (!isWorth(candidate.cost + costOfCounting(2))) continue;
      tryEachScope(candidate, (matches) => ({
        css: `${candidate.css}:nth-match(${matches.indexOf(element) + 1})`,
        cost: candidate.cost + costOfCounting(matches.length),
        luck: candidate.luck,
      }));
    }
    return best;
  }

  function locate(element: Element): Name {
    if (!located.has(element)) located.set(element, find(element));
    return located.get(element) as Name;
  }
  return locate;
}

/** A selector for this element alone, within its own document or shadow root. */
export function selectorInRoot(element: Element): string {
  return isWholePage(element) ? element.localName : createLocator(element.getRootNode() as Root)(element).css;
}

/** What leads to the element's shadow root, if it is in one. */
export function pathToRoot(element: Element): string {
  const root = element.getRootNode();
  return root instanceof ShadowRoot ? `${selectorFor(root.host)} >>> ` : "";
}

/** A selector for this element alone, which a harmless change to the site is unlikely to send elsewhere. */
export const selectorFor = (element: Element): string => pathToRoot(element) + selectorInRoot(element);
