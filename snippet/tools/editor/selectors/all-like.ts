import { hasOwnPseudoClass } from "../../../../src/core/selector-steps.ts";
import { CONTROL, familyOf, hasSameRole, labelOf, marksOf, ROLE_ATTRIBUTES } from "./alike.ts";
import { matchesOf } from "./matches-of.ts";
import { quote } from "./name.ts";
import { pathToRoot, selectorFor, selectorInRoot } from "./selector-for.ts";
import { isGenericClass } from "./stable-names.ts";

const MAX_LABEL_LENGTH = 80;

/** A compound that some elements share. */
interface Shared {
  css: string;
  /** A bare tag, or a class that any part of a page may have, would take in whatever the site adds. */
  says: "what" | "look" | "little";
}

/** The tag with each class that all the elements have, and then with all of those. */
function sharedNames(elements: Element[]): Shared[] {
  const [first] = elements as [Element];
  const tag = CSS.escape(first.localName);
  if (elements.some(({ localName }) => localName !== first.localName)) return [{ css: "*", says: "little" }];
  const { what, look } = marksOf(first);
  const isShared = (mark: string) => elements.every((element) => element.matches(mark));
  const [kinds, looks] = [what.filter(isShared), look.filter(isShared)];
  const named = (marks: string, says: Shared["says"]) => ({ css: tag + marks, says });
  const all = [...kinds, ...looks];
  return [
    ...kinds.map((mark) => named(mark, isGenericClass(mark.slice(1)) ? "little" : "what")),
    // A bare <h5> says enough within a card, and a bare <div> does not.
    ...(/^(div|span)$/.test(tag) && all.length ? [] : [named("", "little")]),
    ...looks.slice(0, 2).map((mark) => named(mark, "little")),
    ...(all.length > 1 ? [named(all.join(""), "look")] : []),
    ...(isShared(":not([class])") ? [named(":not([class])", "little")] : []),
  ];
}

/** The ways to end the selector. */
function subjectsOf(element: Element, family: Element[]): Shared[] {
  const role = ROLE_ATTRIBUTES.map((name) => {
    const value = element.getAttribute(name);
    return value === null ? `:not([${name}])` : `[${name}=${quote(value)}]`;
  });
  const names = sharedNames(family).flatMap(({ css, says }) =>
    ["", ...role, role.join("")].map((suffix) => ({ css: css + suffix, says })),
  );
  const label = element.matches(CONTROL) ? labelOf(element) : "";
  if (!label || label.length > MAX_LABEL_LENGTH || family.some((other) => labelOf(other) !== label))
    return names;
  const texts = [`:has-text(${quote(label)})`, `:has-text(${quote(label)}, exact)`];
  return texts.flatMap((text) => names.map(({ css }): Shared => ({ css: css + text, says: "what" })));
}

/** The names of the elements around each of the family, from their parents up to the items of their list. */
function framesOf(elements: Element[]): Shared[][] {
  const parents = [...new Set(elements.map(({ parentElement }) => parentElement))];
  if (parents.length === 1 || parents.includes(null)) return [];
  return [sharedNames(parents as Element[]), ...framesOf(parents as Element[])];
}

/** The nearest element around all of them. */
function listOf(family: Element[]): Element | null {
  let list = (family[0] as Element).parentElement;
  while (list && !list.contains(family.at(-1) as Element)) list = list.parentElement;
  return list;
}

function selectorForFamily(element: Element, family: Element[]): string | undefined {
  const root = element.getRootNode() as ParentNode;
  const prefix = pathToRoot(element);
  const members = new Set(family);
  const isFamily = (matches: Element[]) =>
    matches.length === members.size && matches.every((match) => members.has(match));
  const subjects = subjectsOf(element, family);
  const frames = framesOf(family);

  /** The first of the selectors that matches the family after `start`, which leads to `scope`. */
  const firstFit = (selectors: string[], start = prefix, scope = root) => {
    const fit = selectors.find((css) =>
      isFamily(
        hasOwnPseudoClass(css)
          ? matchesOf(start + css)
          : [...scope.querySelectorAll(scope === root ? css : `:scope ${css}`)],
      ),
    );
    return fit && start + fit;
  };
  const after = (starts: string[]) => starts.flatMap((start) => subjects.map(({ css }) => start + css));
  const saying = (wanted: Shared["says"]) => [
    ...subjects.filter(({ says }) => says === wanted).map(({ css }) => css),
    ...after(
      frames.flatMap((names) => names.filter(({ says }) => says === wanted).map(({ css }) => `${css} `)),
    ),
  ];

  const byKind = firstFit(saying("what"));
  if (byKind) return byKind;
  const steps = frames.map((names) => `${names.at(-1)?.css} > `).reverse();
  const paths = ["", ...steps.map((_, index) => steps.slice(-index - 1).join(""))];
  const list = listOf(family);
  if (!list) return firstFit(after(paths));
  const start = `${selectorFor(list)} `;
  const inList = () => firstFit(after([...paths, `> ${steps.join("")}`]), start, list);
  if (!hasOwnPseudoClass(start)) return inList();
  // A list that is known only by the words of one item is lost with that item, and one known by counting is worse.
  return firstFit([...saying("look"), ...(start.includes(":nth-match(") ? after(paths) : [])]) ?? inList();
}

/** The same part of every component like the one that the element is in. */
function acrossHosts(element: Element): string | undefined {
  const root = element.getRootNode();
  const hosts = root instanceof ShadowRoot && selectorForAllLike(root.host);
  if (!hosts) return;
  const selector = `${hosts} >>> ${selectorInRoot(element)}`;
  const matches = matchesOf(selector);
  return matches.length > 1 && matches.every((other) => hasSameRole(element, other)) ? selector : undefined;
}

/** A selector for the element and those that a marketer would call the same, or `undefined` if there are no others. */
export function selectorForAllLike(element: Element): string | undefined {
  const family = familyOf(element);
  return family.length > 1 ? selectorForFamily(element, family) : acrossHosts(element);
}
