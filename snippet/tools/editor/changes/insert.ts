import { ADDED, addedSelector } from "../../../../src/core/added.ts";
import { UPLOAD_SCHEME, uploadsUnder } from "../../../../src/core/uploads.ts";
import { MARK } from "../../../actions/copies.ts";
import { ancestry, areaOf } from "../page/hit.ts";
import { labelOf, ownText } from "../page/labels.ts";
import { ask, link, randomName } from "../session/requests.ts";
import { matches, reveal, select } from "../session/selection.ts";
import { page, say } from "../session/state.ts";
import { placeBeside, siblingsOf } from "./arrange.ts";
import { add } from "./change.ts";

/** A wrapper that is mostly filled by its only child is part of it, as a column is of its card. */
const MIN_FILL = 0.6;

/** Names each element that the HTML opens, so that it can be changed like any other. */
export function withNames(html: string, name: string) {
  let count = 0;
  let drawings = 0;
  return html.replace(/<(\/?)([a-z][\w-]*)/gi, (tag, isClosing: string, local: string) => {
    const isInDrawing = drawings > 0;
    if (/^svg$/i.test(local)) drawings += isClosing ? -1 : 1;
    if (isClosing || isInDrawing || /^(br|style)$/i.test(local)) return tag;
    return `${tag} ${ADDED}="${count++ ? `${name}_${count - 1}` : name}"`;
  });
}

function selectInserted(name: string) {
  const [element] = page.peek().matchesOf(addedSelector(name));
  if (!element) return;
  select(element);
  reveal(element);
}

/** The element's HTML as it is shown now. Two elements must not share an id, and a copy gets names of its own. */
function snapshot(element: Element) {
  // In a document without a window, the copy's images do not load and its custom elements do not start.
  const copy = document.implementation.createHTMLDocument().importNode(element, true);
  for (const each of [copy, ...copy.querySelectorAll("*")])
    for (const name of ["id", "for", ADDED, MARK]) each.removeAttribute(name);
  return copy.outerHTML
    .replaceAll(uploadsUnder(link.address() ?? ""), UPLOAD_SCHEME)
    .replace(/\s*\n\s*/g, " ");
}

export async function duplicate(selected: Element) {
  const isWrapped = (each: Element) => {
    const parent = each.parentElement;
    if (!parent || parent.localName === "body" || siblingsOf(each).length > 1 || ownText(parent))
      return false;
    return parent.localName === "li" || areaOf(each) > MIN_FILL * areaOf(parent);
  };
  const element = ancestry(selected).find((each) => !isWrapped(each)) ?? selected;
  const html = snapshot(element);
  const { result } = await ask({ type: "clean", html });
  if (result === undefined) return;
  if (!result.startsWith("<")) return say("warning", "This kind of element cannot be duplicated.");
  const name = `copy${randomName(1)}`;
  const { error } = await placeBeside(
    { module: "wa-insert", html: withNames(result, name), label: labelOf(selected) },
    element,
    "after",
  );
  if (error) return;
  selectInserted(name);
  if (element.matches("[id], :has([id])") || /<(button|form|iframe|\w+-)/.test(html))
    say(
      "info",
      "The copy has no ids and none of the site's scripts. Check its look, and try its buttons in Browse.",
    );
}

const escapeHtml = (text: string) => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

export const imageHtml = (src: string, { naturalWidth, naturalHeight }: HTMLImageElement) =>
  `<img src="${escapeHtml(src)}" alt="" width="${naturalWidth}" height="${naturalHeight}" style="max-width:100%;height:auto">`;

/** Text becomes a paragraph, and several elements get a box around them, so that there is one to select. */
function asOneElement(written: string) {
  const tags = [...written.matchAll(/<(\/?)([a-z][\w-]*)[^>]*>/gi)];
  if (!tags.length) return `<p>${escapeHtml(written).replaceAll("\n", "<br>")}</p>`;
  let depth = 0;
  const firstEnd = tags.find(([tag, isClosing, name]) => {
    if (!/^(br|hr|img|input|source|wbr|area)$/i.test(name as string) && !tag.endsWith("/>"))
      depth += isClosing ? -1 : 1;
    return depth === 0;
  });
  const isOne = tags[0]?.index === 0 && firstEnd && firstEnd.index + firstEnd[0].length === written.length;
  return isOne ? written : `<div>${written}</div>`;
}

export async function insertAt(element: Element, position: string, written: string) {
  const name = `new${randomName(1)}`;
  const isBeside = (position === "before" || position === "after") && siblingsOf(element).includes(element);
  const html = asOneElement(written.trim());
  // A name must be one element's alone, so what goes beside several gets none.
  if (matches.peek().length > 1) return add({ module: "wa-insert", html, position });
  const insert = { module: "wa-insert", html: withNames(html, name) };
  const answer = await (isBeside ? placeBeside(insert, element, position) : add({ ...insert, position }));
  selectInserted(name);
  return answer;
}
