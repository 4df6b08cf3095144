import { ownText, patternFor } from "../../../page/own-text.ts";
import { tellingNames } from "./attribute-names.ts";

export type Root = Document | ShadowRoot;

function remembering<Key, Value>(compute: (key: Key) => Value) {
  const known = new Map<Key, Value>();
  return (key: Key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Value;
  };
}

/** Finds elements in one root, and remembers what it found: one selector takes hundreds of tries on a page that stands still. */
export function createSearch(root: Root) {
  // With no action applied, an element has what it had.
  const all = remembering((css: string) => [
    ...root.querySelectorAll(css.replace(/^([\w-]+):had\(/, "$1:is(")),
  ]);
  const textOf = remembering(ownText);
  const roughTextOf = remembering((element: Element) => element.textContent ?? "");

  /** An element can hold a word only if its parent does, so most of the page is never read. */
  const holdersOf = remembering((word: string) => {
    const holders = new Set<Element>();
    const visit = (parent: ParentNode) => {
      for (let child = parent.firstElementChild; child; child = child.nextElementSibling) {
        if (!roughTextOf(child).includes(word)) continue;
        holders.add(child);
        visit(child);
      }
    };
    visit(root);
    return holders;
  });

  const ancestorsOf = remembering((css: string) => {
    const ancestors = new Set<Element>();
    for (const element of all(css))
      for (let up = element.parentElement; up && !ancestors.has(up); up = up.parentElement) ancestors.add(up);
    return ancestors;
  });

  return {
    all,
    sizeOf: remembering((element: Element) => element.getElementsByTagName("*").length),
    tellingNamesOf: remembering(tellingNames),
    /** Those of the elements that `:has(css)` keeps. */
    having: (elements: Element[], css: string) => {
      const ancestors = ancestorsOf(css);
      return elements.filter((element) => ancestors.has(element));
    },
    /** Those that `:has-text()` keeps. `known` has the words, and so have the elements around it. */
    saying: (elements: Element[], words: string, isExact: boolean, known: Element) => {
      const longest = words.split(" ").reduce((first, next) => (next.length > first.length ? next : first));
      const holders = holdersOf(longest);
      const pattern = patternFor(words, isExact);
      return elements.filter(
        (element) => holders.has(element) && (element.contains(known) || pattern.test(textOf(element))),
      );
    },
  };
}

export type Search = ReturnType<typeof createSearch>;
