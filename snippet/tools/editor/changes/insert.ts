import { ADDED, addedSelector } from "../../../../src/core/added.ts";
import { UPLOAD_SCHEME, uploadsUnder } from "../../../../src/core/uploads.ts";
import { MARK } from "../../../actions/copies.ts";
import { styleOf } from "../page/hit.ts";
import { labelOf } from "../page/labels.ts";
import { ask, randomName } from "../session/requests.ts";
import { matches, reveal, select } from "../session/selection.ts";
import { page, say } from "../session/state.ts";
import { uploadsFolder } from "../session/uploads-folder.ts";
import { escapeHtml } from "../text/typed.ts";
import { placeBeside, siblingsOf, withWrappers } from "./arrange.ts";
import { add } from "./change.ts";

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

const NAMES_IDS = /^(id|for|list|headers|popovertarget|aria-(controls|labelledby|describedby|owns))$/;

/** The element's HTML as it is shown now. Its ids are new, and what pointed to them follows, so a copied accordion opens itself. */
function snapshot(element: Element, suffix: string) {
  // In a document without a window, the copy's images do not load and its custom elements do not start.
  const copy = document.implementation.createHTMLDocument().importNode(element, true);
  const all = [copy, ...copy.querySelectorAll("*")];
  const ids = all.flatMap((each) => each.getAttribute("id") || []);
  const renamed = (id: string) => (ids.includes(id) ? `${id}-${suffix}` : id);
  for (const each of all) {
    for (const name of [ADDED, MARK]) each.removeAttribute(name);
    for (const attribute of each.attributes) {
      if (NAMES_IDS.test(attribute.name)) attribute.value = attribute.value.split(" ").map(renamed).join(" ");
      else if (attribute.value.startsWith("#")) attribute.value = `#${renamed(attribute.value.slice(1))}`;
    }
  }
  return copy.outerHTML.replaceAll(uploadsUnder(uploadsFolder()), UPLOAD_SCHEME).replace(/\s*\n\s*/g, " ");
}

export async function duplicate(selected: Element) {
  const element = withWrappers(selected);
  const name = `copy${randomName(1)}`;
  const html = snapshot(element, name);
  const { result } = await ask({ type: "clean", html });
  if (result === undefined) return;
  if (!result.startsWith("<")) return say("warning", "This kind of element cannot be duplicated.");
  // Or two buttons would touch.
  const gap = styleOf(element).display.startsWith("inline") ? " " : "";
  const { error } = await placeBeside(
    { module: "wa-insert", html: gap + withNames(result, name), label: labelOf(selected) },
    element,
    "after",
  );
  if (error) return;
  selectInserted(name);
  if (element.matches("[id], :has([id])") || /<(button|form|iframe|\w+-)/.test(html))
    say(
      "info",
      "The copy has new ids and none of the site's scripts. Check its look, and try its buttons in Browse.",
    );
}

export const imageHtml = (src: string, { naturalWidth, naturalHeight }: HTMLImageElement) =>
  `<img src="${escapeHtml(src)}" alt="" width="${naturalWidth}" height="${naturalHeight}" style="max-width:100%;height:auto">`;

function wrapped(text: string, parent: Element | null) {
  if (parent?.matches("ul, ol")) return `<li>${text}</li>`;
  if (parent?.matches("tr")) return `<td>${text}</td>`;
  if (parent?.matches("thead, tbody, tfoot"))
    return `<tr><td colspan="${parent.querySelector("tr")?.cells.length ?? 1}">${text}</td></tr>`;
  return parent?.matches("p, a, button, span, label, h1, h2, h3, h4, h5, h6")
    ? `<span>${text}</span>`
    : `<p>${text}</p>`;
}

/** Text gets the tag that fits its parent, and several elements a box around them, so that there is one to select. */
function asOneElement(written: string, parent: Element | null) {
  const tags = [...written.matchAll(/<(\/?)([a-z][\w-]*)[^>]*>/gi)];
  if (!tags.length) return wrapped(escapeHtml(written).replaceAll("\n", "<br>"), parent);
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
  const html = asOneElement(written.trim(), /pend$/.test(position) ? element : element.parentElement);
  // A name must be one element's alone, so what goes beside several gets none.
  if (matches.peek().length > 1) return add({ module: "wa-insert", html, position });
  const insert = { module: "wa-insert", html: withNames(html, name) };
  const answer = await (isBeside ? placeBeside(insert, element, position) : add({ ...insert, position }));
  selectInserted(name);
  return answer;
}
