import { ownText } from "../../../page/own-text.ts";
import { classesOf, isGenericClass } from "./stable-names.ts";

// Which elements a marketer would call the same.

export const CONTROL = "a,button,[role=button]";

/** Selectors for the element's classes: those that say what it is, or else those that say how it looks. */
export function marksOf(element: Element) {
  const { meaningful, stems, utility } = classesOf(element);
  return {
    what: [...meaningful.map((name) => `.${name}`), ...stems.map((stem) => `[class*="${stem}"]`)],
    look: utility.map((name) => `.${name}`),
  };
}

const sharedCount = (first: string[], second: string[]) =>
  first.filter((mark) => second.includes(mark)).length;

/** A field's type is its role. */
export const ROLE_ATTRIBUTES = ["role", "type"];

export const hasSameRole = (element: Element, other: Element) =>
  element.localName === other.localName &&
  ROLE_ATTRIBUTES.every((name) => element.getAttribute(name) === other.getAttribute(name));

export const labelOf = (element: Element) => ownText(element).replace(/\s+/g, " ").trim();

/** The elements of the same root that are like this one, itself among them, in the order of the document. */
export function familyOf(element: Element): Element[] {
  const known = new Map<Element, ReturnType<typeof marksOf>>();
  const marks = (of: Element) => {
    if (!known.has(of)) known.set(of, marksOf(of));
    return known.get(of) as ReturnType<typeof marksOf>;
  };
  const own = marks(element);
  /** The first class is the thing, and later ones are its variants: "nav-link dropdown-toggle". */
  const [main] = own.what;

  const isSameKind = (other: Element) => {
    const { what, look } = marks(other);
    if (main || what.length) return main === what[0];
    return 2 * sharedCount(own.look, look) >= Math.max(own.look.length, look.length);
  };
  /** Looser, since one card of a list may be "featured", or wider. */
  const isSameFrame = (first: Element, second: Element) => {
    if (first.localName !== second.localName) return false;
    const [one, another] = [marks(first), marks(second)];
    if (one.what.length && another.what.length) return sharedCount(one.what, another.what) > 0;
    return !one.look.length || !another.look.length || sharedCount(one.look, another.look) > 0;
  };
  /** It stands in another item of the same list, at the same place. */
  const isParallel = (other: Element) => {
    let [first, second] = [element.parentElement, other.parentElement];
    while (first && second && first !== second && isSameFrame(first, second))
      [first, second] = [first.parentElement, second.parentElement];
    return first === second;
  };
  const isNamedAlike =
    !!main &&
    /[-_]|[a-z][A-Z]|price/.test(main) &&
    !isGenericClass(main.slice(1)) &&
    !/^\.(bi|icon)-/.test(main);

  const root = element.getRootNode() as ParentNode;
  const sameKind = [...root.querySelectorAll(CSS.escape(element.localName))].filter(
    (other) => hasSameRole(element, other) && isSameKind(other),
  );
  const family = sameKind.filter((other) => isNamedAlike || isParallel(other));
  if (!element.matches(CONTROL)) return family;

  // Links of a menu each say something else. Buttons of cards repeat their words, which then say what they do.
  const labels = family.map(labelOf).filter(Boolean);
  const label = labelOf(element);
  const areLabelsRepeated = 1.5 * new Set(labels).size < labels.length;
  const isAction = areLabelsRepeated || family.length === 1;
  return label && isAction ? sameKind.filter((other) => labelOf(other) === label) : family;
}
