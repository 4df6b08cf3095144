import { LINE_BREAK } from "../../src/core/text-edits.ts";
import { placed, stays } from "../page/placed.ts";
import { original, slotsByNode, TEXT } from "../page/slots.ts";
import type { Run } from "../types.ts";
import { build, isText, type Markup } from "./build.ts";
import type { Change } from "./change.ts";
import { keepContent, patchText, takeParsersRest } from "./content.ts";
import { place } from "./place.ts";
import { patchHidden } from "./properties.ts";
import { type Edit, splice } from "./splice.ts";
import type { Visual } from "./visual.ts";

/** The text nodes and line breaks in an element, but for those that inserts, or changes from `rank` on, have made. */
export const piecesOf = (parent: Node, rank: number): ChildNode[] =>
  [...parent.childNodes].flatMap((child) => {
    const isOurs = (placed.get(child) as number) >= rank && !(WITH.moving && stays.has(child));
    if (isOurs || /^(style|script|svg|noscript)$/i.test(child.nodeName)) return [];
    return isText(child) || child.nodeName === "BR" ? [child] : piecesOf(child, rank);
  });

/** A piece as the page and earlier changes have left it. */
export const textBelow = (piece: ChildNode, rank: number) => {
  if (!isText(piece)) return LINE_BREAK;
  const slot = slotsByNode.get(piece)?.get(TEXT);
  if (slot) takeParsersRest(piece, slot._written as string);
  const lower = Object.entries(slot?._layers ?? {}).filter(([own]) => Number(own) < rank);
  return (lower.pop()?.[1] as string | undefined) ?? original(piece, TEXT, piece.data);
};

/** The markup that each of our stand-ins was built from. */
export const builtFrom = /* @__PURE__ */ new WeakMap<Node, string>();

/**
 * A text node cannot hold markup, and splitting it would leave its framework with a part. So it is emptied, and one
 * element after it stands in for it. That is a single item in a flex container, as the text was.
 */
const placeStandIns = (change: Change, wanted: [piece: ChildNode, parts: Markup[]][]) => {
  const previous = change._nodes ?? [];
  change._nodes = wanted.map(([piece, parts], index) => {
    const markup: Markup = ["span", { style: "all:unset" }, parts];
    const key = JSON.stringify(markup);
    const kept = previous[index];
    const standIn = kept && builtFrom.get(kept) === key ? kept : build(markup, change._order);
    builtFrom.set(standIn, key);
    place(change, standIn, piece as Element, "after", change._rank);
    return standIn;
  });
  for (const node of previous) if (!change._nodes.includes(node) && node.parentNode) node.remove();
};

/** Handles `wa-edit-text`. What it does not name stays the page's, and follows the page's updates. */
export const editText = (node: Visual & { _edits: Edit[] }, run: Run) => {
  /** A carousel's copy of an edited element has our text as its own, and "Hi!" must not become "Hi!!". */
  let lastResult: string;
  return keepContent(node, run, (element, change) => {
    const pieces = piecesOf(element, change._rank);
    const texts = pieces.map((piece) => textBelow(piece, change._rank));
    const before = texts.join("").replaceAll(LINE_BREAK, "");
    const edited = before === lastResult ? [] : splice(texts, node._edits);
    if (WITH.qa && node._qa) node._qa._hasFoundText ||= !!edited;
    const standIns: [ChildNode, Markup[]][] = [];
    edited?.forEach((parts, index) => {
      const piece = pieces[index] as ChildNode;
      if (parts.length === 1) return;
      const isPlain = parts.every((part) => typeof part === "string");
      if (isText(piece)) patchText(change, piece, isPlain ? parts.join("") : "");
      else patchHidden(change, piece as HTMLElement);
      // A link or a badge that has lost its only text would be left as an empty box.
      const parent = piece.parentElement as HTMLElement;
      if (parent !== element && !parent.childNodes[1] && !parts.join("").trim()) patchHidden(change, parent);
      if (!isPlain || (!isText(piece) && parts.join(""))) standIns.push([piece, parts]);
    });
    if (WITH.placing) placeStandIns(change, standIns);
    const after = piecesOf(element, Infinity).reduce((text, piece) => text + piece.textContent, "");
    if (edited?.[0] && after !== before) lastResult = after;
  });
};
