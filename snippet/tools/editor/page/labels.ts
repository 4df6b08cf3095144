import { shorten } from "../../../../src/core/describe-action.ts";

// What a marketer calls an element.

const BY_SELECTOR: [selector: string, kind: string][] = [
  ["h1", "Headline"],
  ["h2, h3, h4, h5, h6, [role=heading]", "Heading"],
  ["button, [role=button], a[class*=btn i], a[class*=button i]", "Button"],
  ["input:is([type=submit], [type=button], [type=reset])", "Button"],
  ["a", "Link"],
  ["img, picture", "Image"],
  ["svg, i:empty", "Icon"],
  ["video, iframe", "Embed"],
  ["input, textarea, select", "Field"],
  ["label", "Label"],
  ["p", "Paragraph"],
  ["li", "List item"],
  ["ul, ol", "List"],
  ["nav", "Menu"],
  ["header", "Header"],
  ["footer", "Footer"],
  ["form", "Form"],
  ["table", "Table"],
  ["tr", "Row"],
  ["dialog, [role=dialog], .modal", "Dialog"],
  ["section, main, article, aside", "Section"],
  ["body", "Page"],
  [".card", "Card"],
  [".badge", "Badge"],
  ["[class*=container i]", "Container"],
  [".row", "Row"],
  [".col, [class^=col-], [class*=' col-']", "Column"],
];

const HEADINGS = "h1, h2, h3, h4, h5, h6";
const MAX_QUOTED = 28;

export const collapse = (text: string | null | undefined) => (text ?? "").replace(/\s+/g, " ").trim();

export const ownText = (element: Element) =>
  collapse(
    [...element.childNodes].map((node) => (node.nodeType === node.TEXT_NODE ? node.nodeValue : "")).join(""),
  );

export function kindOf(element: Element) {
  const known = BY_SELECTOR.find(([selector]) => element.matches(selector));
  if (known) return known[1];
  if (!ownText(element) && !element.querySelector(":scope > [style='all: unset;']")) return "Box";
  return /head(ing|line)|title/i.test(element.getAttribute("class") ?? "") ? "Heading" : "Text";
}

/** Its text as a person reads it, with a space between its blocks. */
export function textOf(element: Element) {
  const walker = element.ownerDocument.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  let text = "";
  while (text.length < 500 && walker.nextNode())
    if (!walker.currentNode.parentElement?.closest("script, style, svg"))
      text += ` ${walker.currentNode.nodeValue}`;
  return collapse(text);
}

function wordsOf(element: Element) {
  // A price that shares its box with a heading is called by its own words.
  if (ownText(element) && element.querySelector(HEADINGS)) return ownText(element);
  const [attribute] = ["aria-label", "alt", "placeholder", "value", "title"].flatMap(
    (name) => element.getAttribute(name)?.replace(/^\W+$/, "") || [],
  );
  const label = (element as HTMLInputElement).labels?.[0];
  const words = element.matches("input, select, textarea")
    ? label && textOf(label)
    : textOf(element.querySelector(HEADINGS) ?? element);
  return words || attribute || "";
}

/** Such as `Button “Add to cart”`. */
export function labelOf(element: Element) {
  const words = element.localName === "body" ? "" : wordsOf(element);
  return words ? `${kindOf(element)} “${shorten(words, MAX_QUOTED)}”` : kindOf(element);
}
