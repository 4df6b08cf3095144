import {
  type CssNode,
  type PseudoClassSelector,
  parse,
  type Selector,
  type SelectorList,
  walk,
} from "css-tree";
import { suggest } from "../../core/nearest.ts";
import {
  hasOwnPseudoClass,
  isTextStep,
  SelectorError,
  type Step,
  stepsOf,
  withoutOwnPseudoClasses,
} from "../../core/selector-steps.ts";

export interface ParsedSelector {
  /** Selectors of the shadow hosts to go through, outermost first. */
  hosts: string[];
  css: string;
  /** Only mutations inside a match of this, or that add one, can change what `css` matches. */
  hint: string;
  /** Whether matching depends on siblings or children. */
  positional: boolean;
  /** The attributes that matching depends on; `undefined` if it could be any. */
  attributes: string[] | undefined;
  /** For a selector with one of our pseudo-classes. `hosts` and `css` are then what is left without those. */
  steps?: Step[][];
}

const words = (text: string) => new Set(text.split(" "));

const STRUCTURAL = words(
  "first-child last-child only-child nth-child nth-last-child first-of-type last-of-type only-of-type nth-of-type nth-last-of-type empty has",
);
const LOGICAL = words("not is where root scope");
const OWN = words("has-text had nth-match");
const STATEFUL = words(
  "active any-link autofill checked default defined dir disabled enabled focus focus-visible focus-within fullscreen hover in-range indeterminate invalid lang link modal open optional out-of-range placeholder-shown popover-open read-only read-write required state target user-invalid user-valid valid visited",
);
const TAKES_ARGUMENT = /^(nth-.*|has|not|is|where|dir|lang|state)$/;
const JQUERY = words("contains eq first last visible hidden gt lt even odd");
/** Escapes and quoted strings, inside which brackets and ">>>" mean nothing. */
const STRINGS = /\\.|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/g;

const INTO_SHADOW = ">>>";
const MAX_NESTING = 16;

const fail = (message: string): never => {
  throw new SelectorError(message);
};

/**
 * A CSS parser closes whatever is left open at the end, so "a[href" is valid alone. But the script joins selectors
 * into one list, where it would swallow those that follow.
 */
function checkBalance(masked: string) {
  const open: string[] = [];
  for (const character of masked) {
    if (character === "(") open.push(")");
    else if (character === "[") open.push("]");
    else if (character === ")" || character === "]") {
      const expected = open.pop();
      if (character !== expected) fail(`unexpected "${character}"`);
    } else if (/["'\\]/.test(character)) fail(`a ${character} is left open`);
    if (open.length > MAX_NESTING) fail(`it nests deeper than ${MAX_NESTING} levels`);
  }
  if (open.length) fail(`"${open.at(-1)}" is missing`);
  if (masked.includes("/*")) fail("it holds a comment");
  if (/,\s*(\)|$)/.test(masked)) fail("it ends in a comma");
}

function checkPseudoClass(node: PseudoClassSelector) {
  const name = node.name.toLowerCase();
  const known = [...STRUCTURAL, ...LOGICAL, ...STATEFUL];
  if (name === "contains") fail(':contains is jQuery, not CSS; write :has-text("words")');
  if (JQUERY.has(name)) fail(`:${name} is jQuery, not CSS`);
  if (!known.includes(name))
    fail(`unknown pseudo-class :${name}. ${suggest(name, [...known, ...OWN]).replace(/\.$/, "")}`);
  if (TAKES_ARGUMENT.test(name) ? !node.children?.size : node.children) fail(`wrong arguments for :${name}`);
}

/** Only inside :has() may a selector start with a combinator. */
function checkOrder(parts: CssNode[], insideHas: boolean) {
  for (const [index, part] of parts.entries()) {
    const previous = parts[index - 1];
    if (part.type === "TypeSelector" && previous && previous.type !== "Combinator")
      fail(`"${part.name}" is out of place`);
    if (part.type !== "Combinator") continue;
    const dangling =
      index === parts.length - 1 || previous?.type === "Combinator" || (!previous && !insideHas);
    if (dangling || !" >+~".includes(part.name)) fail(`"${part.name}" needs a selector on both sides`);
  }
}

function checkNode(node: CssNode, insideHas: boolean) {
  if (node.type === "PseudoElementSelector") fail(`::${node.name} is no element; style it with wa-css`);
  if (node.type === "NestingSelector" || node.type === "Percentage" || node.type === "Raw")
    fail("it is not CSS");
  if (node.type === "IdSelector" && /^(-?\d|-$)/.test(node.name))
    fail(`an id that starts with a digit is written [id="${node.name}"]`);
  if (node.type === "TypeSelector" && /(?<!\\)\|/.test(node.name)) fail("namespaces are not supported");
  if (node.type === "AttributeSelector" && node.flags && node.flags.toLowerCase() !== "i")
    fail(`unknown flag "${node.flags}"`);
  if (node.type === "PseudoClassSelector") checkPseudoClass(node);
  if (node.type === "Selector") checkOrder(node.children.toArray(), insideHas);
}

const isSiblingCombinator = (node: CssNode) => node.type === "Combinator" && "+~".includes(node.name);

function isStructural(part: CssNode): boolean {
  let found = false;
  walk(part, (node) => {
    found ||=
      isSiblingCombinator(node) ||
      (node.type === "PseudoClassSelector" && STRUCTURAL.has(node.name.toLowerCase()));
  });
  return found;
}

/** `#nav li:first-child a` also changes when a sibling does, so its hint is the ancestor, `#nav`. */
function hintOf(selector: Selector, css: string): string {
  const parts = selector.children.toArray();
  const textUpTo = (last: CssNode | undefined) =>
    css.slice(selector.loc?.start.offset, last?.loc?.end.offset);
  const first = parts.findIndex(isStructural);
  if (first < 0) return textUpTo(parts.at(-1));
  const before = parts[first - 1];
  // What :has() and :empty look at lies inside the element itself.
  const looksInside = /^:(empty|has\([^+~]*\)$)/i.test(
    css.slice(parts[first]?.loc?.start.offset, parts[first]?.loc?.end.offset),
  );
  if (looksInside && before && before.type !== "Combinator" && !parts.slice(first + 1).some(isStructural))
    return textUpTo(before);
  const ancestorEnd = parts.slice(0, first).findLastIndex((part) => part.type === "Combinator");
  return ancestorEnd > 0 ? textUpTo(parts[ancestorEnd - 1]) : "*";
}

function parsePart(css: string) {
  if (!css) fail("it is empty");
  let list: SelectorList;
  try {
    list = parse(css, {
      context: "selectorList",
      positions: true,
      onParseError: (error) => fail(error.message),
    }) as SelectorList;
  } catch (error) {
    return fail((error as Error).message.replace(/^./, (letter) => letter.toLowerCase()));
  }
  let attributes: string[] | undefined = [];
  let insideHas = false;
  const isHas = (node: CssNode) => node.type === "PseudoClassSelector" && node.name.toLowerCase() === "has";
  walk(list, {
    enter(node: CssNode) {
      checkNode(node, insideHas);
      if (isHas(node)) {
        if (insideHas) fail(":has() cannot be nested");
        insideHas = true;
      }
      if (node.type === "IdSelector") attributes?.push("id");
      if (node.type === "ClassSelector") attributes?.push("class");
      if (node.type === "AttributeSelector") attributes?.push(node.name.name, node.name.name.toLowerCase());
      if (node.type === "PseudoClassSelector" && STATEFUL.has(node.name.toLowerCase()))
        attributes = undefined;
    },
    leave(node: CssNode) {
      if (isHas(node)) insideHas = false;
    },
  });
  const hints = list.children.toArray().map((selector) => hintOf(selector as Selector, css));
  return {
    css,
    hints,
    attributes: attributes as string[] | undefined,
    positional: isStructural(list),
    isList: list.children.size > 1,
  };
}

const withoutStrings = (selector: string) => selector.replace(STRINGS, (text) => "x".repeat(text.length));

function parseCss(selector: string): ParsedSelector {
  const masked = withoutStrings(selector);
  let offset = 0;
  const parts: ReturnType<typeof parsePart>[] = [];
  for (const piece of masked.split(INTO_SHADOW)) {
    checkBalance(piece);
    parts.push(parsePart(selector.slice(offset, offset + piece.length).trim()));
    offset += piece.length + INTO_SHADOW.length;
  }
  if (parts.length > 1 && parts.some((part) => part.isList)) fail("beside >>>, write a list as :is(a, b)");
  const css = parts.at(-1)?.css as string;
  const hint = [...new Set(parts.flatMap((part) => part.hints))].join(",");
  return {
    hosts: parts.slice(0, -1).map((part) => part.css),
    css,
    hint,
    positional: parts.some((part) => part.positional),
    attributes: parts.every((part) => part.attributes)
      ? [...new Set(parts.flatMap((part) => part.attributes ?? []))]
      : undefined,
  };
}

function hintsOfSteps(steps: Step[]): string[] {
  // Any element that comes or goes, anywhere before a match, can change the count.
  if (steps.some(([kind]) => kind === "nth")) return ["*"];
  const whole = parseCss(withoutOwnPseudoClasses(steps));
  const aroundTexts = steps.flatMap((step, index) =>
    isTextStep(step) ? parseCss(withoutOwnPseudoClasses(steps.slice(0, index))).hint : [],
  );
  // Plain descendants lie inside the element whose text counts.
  const isCovered = aroundTexts.length && !whole.positional && !whole.hosts.length;
  return isCovered ? aroundTexts.slice(0, 1) : [whole.hint, ...aroundTexts];
}

/** What `parseSelector` gives for a selector that is already cut into steps. */
export function parseSteps(steps: Step[][]): ParsedSelector {
  const parsed = parseCss(steps.map(withoutOwnPseudoClasses).join(", "));
  const had = steps.flat().flatMap(([kind, css]) => (kind === "had" ? (parseCss(css).attributes ?? []) : []));
  const attributes = parsed.attributes && [...new Set([...parsed.attributes, ...had])];
  return { ...parsed, attributes, hint: [...new Set(steps.flatMap(hintsOfSteps))].join(","), steps };
}

/** Parses CSS with our `>>>` and our pseudo-classes, or throws a SelectorError for what cannot work. */
export function parseSelector(selector: string): ParsedSelector {
  if (selector.length > 2000) fail("it is longer than 2,000 characters");
  if (!hasOwnPseudoClass(selector)) return parseCss(selector);
  checkBalance(withoutStrings(selector));
  return parseSteps(stepsOf(selector));
}
