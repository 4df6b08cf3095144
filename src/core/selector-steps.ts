// A browser cannot match `:has-text()`, `:had()` or `:nth-match()`, so a selector that has one is cut into steps
// that it can. The compiler and the editor both cut it here.

export type Combinator = " " | ">" | "+" | "~";

/** Leads from the elements found so far, at first the document, to the next. */
export type Step =
  | [kind: Combinator, compound: string]
  | [kind: "is", compound: string]
  | [kind: "text" | "exact", words: string]
  | [kind: "had", attributes: string]
  | [kind: "nth", position: number]
  | [kind: ">>>"];

export class SelectorError extends Error {}

const fail = (message: string): never => {
  throw new SelectorError(message);
};

const ESCAPES_AND_STRINGS = /\\(?:[\da-f]{1,6}\s?|.)|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/gis;
const OWN_PSEUDO_CLASS = /:(has-text|had|nth-match)(?![\w-])/i;
/** A combinator or one of our pseudo-classes. The CSS between two of these is a compound, or a part of one. */
const DIVIDER = /\s*(>>>|[>+~])\s*|\s+|:(has-text|had|nth-match)(?![\w-])(\(_*\))?/gi;
const TEXT_ARGUMENTS = /^\s*("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')\s*(,\s*exact\s*)?$/s;

const blank = (text: string) => "_".repeat(text.length);

/** Blanks out all that is escaped, quoted or in brackets, and keeps every offset. */
function outline(selector: string): string {
  let depth = 0;
  return selector.replace(ESCAPES_AND_STRINGS, blank).replace(/./gs, (character) => {
    if (")]".includes(character)) depth--;
    const shown = depth > 0 ? "_" : character;
    if ("([".includes(character)) depth++;
    return shown;
  });
}

/** Splits a list at its commas, or a selector at each `>>>`, but not within strings or brackets. */
export function splitAt(separator: "," | ">>>", selector: string): string[] {
  let end = -separator.length;
  return outline(selector)
    .split(separator)
    .map(({ length }) => {
      const start = end + separator.length;
      end = start + length;
      return selector.slice(start, end).trim();
    });
}

/** https://drafts.csswg.org/css-syntax-3/#consume-escaped-code-point */
const unquote = (quoted: string) =>
  quoted.slice(1, -1).replace(/\\(?:([\da-f]{1,6})\s?|(.))/gis, (_, hex?: string, character?: string) => {
    const code = Number.parseInt(hex ?? "", 16);
    return character ?? String.fromCodePoint(code > 0 && code <= 0x10ffff ? code : 0xfffd);
  });

function textStep(written: string): Step {
  const [, quoted, exact] = TEXT_ARGUMENTS.exec(written) ?? [];
  const words = unquote(quoted ?? "")
    .replace(/\s+/g, " ")
    .trim();
  if (!words) fail(':has-text takes words in quotes, as in :has-text("Buy") or :has-text("Buy", exact)');
  return [exact ? "exact" : "text", words];
}

function nthStep(written: string): Step {
  if (!/^\s*[1-9]\d{0,5}\s*$/.test(written)) fail(":nth-match takes a number from 1, as in li:nth-match(2)");
  return ["nth", Number(written)];
}

function hadStep(written: string): Step {
  if (!/^(\[_+])+$/.test(outline(written.trim()))) fail(':had takes attributes, as in a:had([href="/cart"])');
  return ["had", written.trim()];
}

const STEPS = { "has-text": textStep, had: hadStep, "nth-match": nthStep };

function cut(selector: string): Step[] {
  const steps: Step[] = [];
  /** The combinator that still waits for its compound. */
  let pending: Combinator | undefined = " ";
  let offset = 0;
  const takeCssUpTo = (end: number) => {
    const css = selector.slice(offset, end);
    if (!css) return;
    if (!pending && !/^[.#:[]/.test(css)) fail(`"${css}" is out of place`);
    steps.push(pending ? [pending, css] : ["is", css]);
    pending = undefined;
  };

  for (const { 0: divider, 1: combinator = " ", 2: name, index } of outline(selector).matchAll(DIVIDER)) {
    takeCssUpTo(index);
    offset = index + divider.length;
    if (!name) {
      if (pending) fail(`"${combinator}" needs a selector on both sides`);
      if (combinator === ">>>") steps.push([combinator]);
      pending = combinator === ">>>" ? " " : (combinator as Combinator);
      continue;
    }
    const written = selector.slice(index + `:${name}(`.length, offset - 1);
    const step = STEPS[name.toLowerCase() as keyof typeof STEPS](written);
    if (pending && isTextStep(step))
      fail(":has-text needs a tag or a class before it, or every element around the text matches too");
    if (pending) steps.push([pending, "*"]);
    pending = undefined;
    steps.push(step);
  }
  takeCssUpTo(selector.length);
  if (pending) fail(steps.length ? "it ends in a combinator" : "it is empty");
  return steps;
}

export const hasOwnPseudoClass = (selector: string) =>
  OWN_PSEUDO_CLASS.test(selector.replace(ESCAPES_AND_STRINGS, blank));

/** The steps of each selector of a list. Throws a SelectorError for a misuse of ours, but does not check the CSS. */
export function stepsOf(selector: string): Step[][] {
  const list = splitAt(",", selector).map(cut);
  if (list.some((steps) => hasOwnPseudoClass(withoutOwnPseudoClasses(steps))))
    fail(
      ":has-text, :had and :nth-match cannot stand inside parentheses, such as those of :is(), :not() or :has()",
    );
  return list;
}

export const isTextStep = ([kind]: Step) => kind === "text" || kind === "exact";

/** A selector that matches all that the steps do, and perhaps more. */
export const withoutOwnPseudoClasses = (steps: Step[]) =>
  steps
    .map((step) => {
      const [kind, value = ""] = step;
      if (kind === "nth" || kind === "had" || isTextStep(step)) return "";
      if (kind === "is") return value;
      return kind === " " ? ` ${value}` : ` ${kind} ${value}`.trimEnd();
    })
    .join("")
    .trim();
