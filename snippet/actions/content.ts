import { ELEMENT_NODE } from "../page/node-types.ts";
import { placed } from "../page/placed.ts";
import { original, TEXT } from "../page/slots.ts";
import { showsTranslation } from "../page/translation.ts";
import { watchers } from "../page/watch.ts";
import type { Position, Run } from "../types.ts";
import { isText, type Markup } from "./build.ts";
import type { Change } from "./change.ts";
import { removeCopies } from "./copies.ts";
import { KEEP, type Layer, patch } from "./patch.ts";
import { giveUpTaken, placeMarkup, removeMarkup } from "./place.ts";
import { originalStyle, patchHidden, patchStyle } from "./properties.ts";
import { keepRendered, type Visual } from "./visual.ts";

// Frameworks keep references to their nodes and throw when one is gone. So the page's nodes stay where
// they are: text is overwritten or emptied, and elements are hidden.

/**
 * The parser appends the rest of a chunk to whatever the node holds, our text included. That rest belongs to
 * the page's own text. Left there, it would make our text pass for the page's, and a revert would show it.
 * https://html.spec.whatwg.org/multipage/parsing.html#insert-a-character
 */
export const takeParsersRest = (node: Text, text: string) => {
  const rest =
    watchers._hasParserRecords &&
    node.data.startsWith(text) &&
    original(node, TEXT, text) !== text &&
    node.data.slice(text.length);
  if (rest) node.data = original(node, TEXT, text) + rest;
};

export const patchText = (layer: Layer, node: Text, text: string) => {
  takeParsersRest(node, text);
  patch(
    layer,
    node,
    TEXT,
    text,
    () => node.data,
    (wanted) => {
      node.data = wanted;
    },
  );
};

const holdsText = (node: Node): boolean =>
  isText(node)
    ? !!original(node, TEXT, node.data).trim()
    : node.nodeName !== "svg" && [...node.childNodes].some(holdsText);

/** The children that new content replaces: not inserts, and not style sheets or scripts. */
const contentOf = (layer: Layer, parent: Node) =>
  [...parent.childNodes].filter(
    (child) => !((placed.get(child) as number) >= layer._rank) && !/^(style|script)$/i.test(child.nodeName),
  );

type Spot = [anchor: Element, position: Position];

/**
 * Writes the text where the old text began, so that it keeps its styling. Returns a spot for it if no node
 * of the page can take it: there was no text, or several elements share it, and any of those may be hidden.
 */
const overwrite = (layer: Layer, parent: Element, text: string): Spot | undefined => {
  const children = contentOf(layer, parent);
  const holders = children.filter(holdsText);
  // The child that gets the new text: the first text node, or else the only element with text.
  const host = holders.find((child) => isText(child) || !holders[1]);
  let spot: Spot | undefined;
  for (const child of children) {
    const share = child === host ? text : "";
    if (isText(child)) patchText(layer, child, share);
    else if (holders.includes(child) || child.nodeName === "BR") {
      const element = child as HTMLElement;
      const inner = overwrite(layer, element, share);
      if (child === host) spot = inner;
      // An earlier change may have hidden the element that now shows our text.
      if (share) patchStyle(layer, element, "display", originalStyle(element, "display"));
      else patchHidden(layer, element);
    }
  }
  if (host) return spot;
  return holders[0] ? [holders[0] as Element, "before"] : [parent, "append"];
};

/** Keeps new content rendered, but does not put it back into the source language. */
export const keepContent = (node: Visual, run: Run, render: (element: Element, change: Change) => void) =>
  keepRendered(node, run, (element, change) => {
    if (showsTranslation(element, change)) return KEEP;
    const before = element.textContent;
    render(element, change);
    change._texts = [before, element.textContent];
    change._translation = null;
  });

/** Handles `wa-set-text`. Children without text, such as icons, stay. */
export const setText = (node: Visual & { _text: string }, run: Run) =>
  keepContent(node, run, (element, change) => {
    giveUpTaken(change, [node._text]);
    const spot = overwrite(change, element, node._text);
    if (spot) placeMarkup(change, [node._text], ...spot, change._rank);
    else removeMarkup(change);
  });

/** Handles `wa-set-html`. */
export const setHtml = (node: Visual & { _markup: Markup[] }, run: Run) => {
  removeCopies(run);
  keepContent(node, run, (element, change) => {
    giveUpTaken(change, node._markup);
    overwrite(change, element, "");
    for (const child of contentOf(change, element)) {
      if (child.nodeType === ELEMENT_NODE) patchHidden(change, child as HTMLElement);
    }
    // First, so that a search inside the element finds the new content before the hidden.
    placeMarkup(change, node._markup, element, "prepend", change._rank);
  });
};
