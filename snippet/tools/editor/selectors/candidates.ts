import { hasOwnPseudoClass } from "../../../../src/core/selector-steps.ts";
import { kindNames } from "./kind-names.ts";
import { type Name, quote } from "./name.ts";
import { type Phrase, phrasesOf } from "./phrases.ts";
import type { Search } from "./search.ts";

export interface Candidate extends Name {
  /** In the order of the document. Finding them takes time, and most candidates cost too much to be asked. */
  matches(): Element[];
  /** It goes by what is in the element, and not only by its kind. */
  isByContent?: boolean;
}

const COST = { child: 4, text: 13, laterText: 4, exact: 2, digits: 30 };
/** How much less likely an added element is to match, if it must have the same content. */
const LUCK_OF_CONTENT = 0.1;
const MAX_KINDS = 3;
const MAX_CHILDREN = 3;
/** A larger element is a region of the page, and no card: its content tells little, and takes long to read. */
const MAX_CARD_SIZE = 150;

function withChild(kind: Candidate, child: Name, search: Search): Candidate {
  return {
    css: `${kind.css}:has(${child.css})`,
    cost: kind.cost + COST.child + child.cost,
    luck: kind.luck * Math.max(child.luck, LUCK_OF_CONTENT),
    matches: () => search.having(kind.matches(), child.css),
    isByContent: true,
  };
}

/** The phrase as it is, and if it is whole, also as `exact`: "Pro" must not find "Pro Plus". */
function withText(kind: Candidate, phrase: Phrase, element: Element, search: Search): Candidate[] {
  return (phrase.isWhole ? [false, true] : [false]).map((isExact) => {
    let matches: Element[] | undefined;
    return {
      css: `${kind.css}:has-text(${quote(phrase.words)}${isExact ? ", exact" : ""})`,
      cost:
        kind.cost +
        (kind.isByContent ? COST.laterText : COST.text) +
        (isExact ? COST.exact : 0) +
        (phrase.hasDigits ? COST.digits : 0),
      luck: kind.luck * (kind.isByContent ? 1 : LUCK_OF_CONTENT),
      matches: () => {
        matches ??= search.saying(kind.matches(), phrase.words, isExact, element);
        return matches;
      },
      isByContent: true,
    };
  });
}

function byContent(element: Element, kinds: Candidate[], search: Search): Candidate[] {
  const isCard = search.sizeOf(element) <= MAX_CARD_SIZE;
  const children = (isCard ? [...element.querySelectorAll("*")] : [])
    .flatMap(search.tellingNamesOf)
    .filter(({ css, luck }) => luck < 0.3 && !hasOwnPseudoClass(css))
    .sort((first, second) => first.cost - second.cost)
    // Every card may have the same "Add to cart" link.
    .filter(({ css }, index) => index < 4 * MAX_CHILDREN && search.all(css).length <= 2)
    .slice(0, MAX_CHILDREN);
  const source = isCard ? element : element.querySelector("h1,h2,h3");
  const [heading, ...others] = source ? phrasesOf(source) : [];
  // Every <div> around a region has its heading too.
  return kinds
    .filter(({ css }) => isCard || css !== "div")
    .flatMap((kind) => {
      const headed = heading ? withText(kind, heading, element, search) : [];
      // A badge or a price may be on another card tomorrow, so it only ever narrows down a heading.
      const narrowed = others.flatMap((other) => withText(headed[0] as Candidate, other, element, search));
      return [...children.map((child) => withChild(kind, child, search)), ...headed, ...narrowed];
    });
}

/** Every compound by which the element might be named, those without its content first. */
export function* candidatesFor(element: Element, search: Search, isWorth: (cost: number) => boolean) {
  const plain = (name: Name): Candidate => ({ ...name, matches: () => search.all(name.css) });
  const telling = search.tellingNamesOf(element).map(plain);
  const kinds = kindNames(element).map(plain);
  yield* [...telling, ...kinds];
  // A test id that every card has is a kind too.
  const best = [...telling.filter(({ cost }) => cost <= 3), ...kinds]
    .sort((first, second) => first.cost + first.luck - second.cost - second.luck)
    .slice(0, MAX_KINDS);
  if (isWorth((best[0] as Candidate).cost + COST.child + 1)) yield* byContent(element, best, search);
}
