import { LINE_BREAK } from "../../../../src/core/text-edits.ts";
import { build, type Markup } from "../../../actions/build.ts";
import { type Edit, splice } from "../../../actions/splice.ts";
import { element as create } from "../../panel.ts";
import { areaOf, isRendered, styleOf } from "../page/hit.ts";
import type { Piece } from "./typed.ts";

// People type in a copy of the element, which lies over it. With `contenteditable` on the page itself, the browser
// would replace text nodes that a framework still expects to find.

const words = (text: string) => text.split(" ");

const TEXT_STYLES = words(
  "font-family font-size font-weight font-style font-variant font-stretch line-height letter-spacing word-spacing text-align text-transform text-decoration text-shadow color direction overflow-wrap",
);
const BOX_STYLES = words(
  "display margin padding vertical-align float flex flex-direction flex-wrap align-items justify-content gap grid-template-columns",
);

export interface MirroredPiece extends Piece {
  isBold: boolean;
  isItalic: boolean;
  /** The page's own link or button is around it. */
  isInLink: boolean;
  /** The page's styles hide it at this width, or for now. */
  isHidden: boolean;
  /** In a drawing, where HTML does not show. */
  isDrawn: boolean;
  /** Holds its copy, unless it is hidden. */
  part?: HTMLElement;
}

export const isBold = (style: CSSStyleDeclaration) => Number(style.fontWeight) >= 600;

export const isItalic = (style: CSSStyleDeclaration) => style.fontStyle !== "normal";

function copyOf(source: Element) {
  const [style, copy] = [styleOf(source), create("span")];
  for (const name of [...TEXT_STYLES, ...BOX_STYLES])
    copy.style.setProperty(name, style.getPropertyValue(name));
  if (/^(list-item|table)/.test(style.display)) copy.style.display = "block";
  // Text that shows a gradient is itself transparent.
  if (style.color === "rgba(0, 0, 0, 0)") copy.style.color = "#777";
  for (const side of ["top", "right", "bottom", "left"])
    copy.style.setProperty(
      `border-${side}`,
      `${style.getPropertyValue(`border-${side}-width`)} solid transparent`,
    );
  return copy;
}

/** Keeps the place of an icon or a field, which still shows from under the copy. */
function spacerFor(source: Element) {
  const spacer = copyOf(source);
  const { width, height } = source.getBoundingClientRect();
  const isInline = spacer.style.display.startsWith("inline");
  Object.assign(spacer.style, {
    display: isInline ? "inline-block" : "block",
    width: `${width}px`,
    height: `${isInline ? 0 : height}px`,
  });
  spacer.contentEditable = "false";
  return spacer;
}

/** Text for screen readers is squeezed into a pixel. */
const isSeen = (source: Element) =>
  styleOf(source).display === "contents" ||
  (isRendered(source) && (source.localName === "br" || areaOf(source) > 1));

/** Gives each piece the white space that the browser shows of it: none at the ends of a line, and never two in a row. */
function collapseSpaces(flow: (MirroredPiece | "edge" | "box")[]) {
  let last: MirroredPiece | undefined;
  let isAfterSpace = true;
  for (const item of [...flow, "edge" as const]) {
    if (typeof item === "string") {
      if (item === "edge" && last) last.shown = last.shown.replace(/ $/, "");
      [last, isAfterSpace] = [undefined, item === "edge"];
      continue;
    }
    item.lead = isAfterSpace ? (/^[ \t\n\r\f]*/.exec(item.raw) as RegExpExecArray)[0].length : 0;
    item.shown = item.raw.slice(item.lead).replace(/[ \t\n\r\f]+/g, " ");
    if (item.shown) [last, isAfterSpace] = [item, item.shown.endsWith(" ")];
  }
}

/** Writes a piece's text, as `edits` have changed it. */
function fill({ part, raw, shown, lead }: MirroredPiece, parts: Markup[] | undefined) {
  if (raw === LINE_BREAK) return parts && parts.length > 1 && part?.remove();
  if (!parts || parts.length === 1) return part?.append(shown);
  const collapsed = parts.map((each, index) => {
    if (typeof each !== "string") return each;
    const text = (index === 0 ? each.slice(lead) : each).replace(/[ \t\n\r\f]+/g, " ");
    return index === parts.length - 1 && !shown.endsWith(" ") ? text.replace(/ $/, "") : text;
  });
  part?.append(...collapsed.map((each) => build(each, 0)));
}

/** A copy of an element to type in. `nodes` are its pieces, and `edits` what an action has already done to them. */
export function createMirror(element: Element, nodes: ChildNode[], edits: Edit[] = []) {
  const pieces = nodes.map((node): MirroredPiece => {
    const parent = node.parentElement as Element;
    const style = styleOf(parent);
    const isInLink = !!parent.closest("a, button");
    return {
      raw: node.nodeValue ?? LINE_BREAK,
      shown: "",
      lead: 0,
      parent,
      isBold: isBold(style),
      isItalic: isItalic(style),
      isInLink,
      isHidden: !isRendered(parent) && style.display !== "contents",
      isDrawn: !!parent.closest("svg"),
    };
  });
  const flow: Parameters<typeof collapseSpaces>[0] = [];

  function copyChildren(source: Element, copy: HTMLElement) {
    const laysOutItems = /flex|grid/.test(styleOf(source).display);
    let run: HTMLElement | undefined;
    for (const child of source.childNodes) {
      const inner = child.nodeType === child.ELEMENT_NODE ? (child as Element) : undefined;
      const index = nodes.indexOf(child);
      const piece = pieces[index];
      if (inner && !isSeen(inner)) continue;
      if (piece) {
        piece.part = create(inner ? "br" : "span");
        piece.part.dataset.piece = `${index}`;
        // Text nodes in a row are one item of a flex container.
        if (laysOutItems) run ??= copy.appendChild(create("span"));
        (run ?? copy).append(piece.part);
        if (inner) piece.shown = LINE_BREAK;
        flow.push(inner ? "edge" : piece);
      } else if (inner) {
        run = undefined;
        const { display, position } = styleOf(inner);
        const hasText = nodes.some((node) => inner.contains(node) && node.nodeValue?.trim());
        const isAside = /absolute|fixed/.test(position);
        const bound =
          display === "inline" || display === "contents"
            ? hasText
              ? []
              : ["box"]
            : [display.startsWith("inline") ? "box" : "edge"];
        if (isAside) continue;
        flow.push(...(bound as typeof flow));
        if (hasText) copyChildren(inner, copy.appendChild(copyOf(inner)));
        else copy.append(spacerFor(inner));
        flow.push(...(bound as typeof flow));
      }
    }
  }

  const root = copyOf(element);
  copyChildren(element, root);
  collapseSpaces(flow);
  const edited = splice(
    pieces.map(({ raw }) => raw),
    edits,
  );
  pieces.forEach((piece, index) => void fill(piece, edited?.[index]));
  for (const { part } of pieces) if (part?.localName === "span" && !part.firstChild) part.remove();
  return { root, pieces };
}

export type Mirror = ReturnType<typeof createMirror>;
