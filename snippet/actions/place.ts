import { maskStructure } from "../hydration/mask.ts";
import { isLoading } from "../page/observer.ts";
import { placed } from "../page/placed.ts";
import { original, TEXT } from "../page/slots.ts";
import { guard } from "../page/touches.ts";
import type { Position } from "../types.ts";
import { build, isText, type Markup, madeAt } from "./build.ts";
import type { Change } from "./change.ts";
import { MARK } from "./copies.ts";

/** Puts a node at a position, unless only other nodes of ours stand between it and that position. */
export const place = (
  change: Change,
  node: ChildNode,
  anchor: Element,
  position: Position,
  rank = Infinity,
) => {
  const isInside = position === "prepend" || position === "append";
  const isForward = position === "prepend" || position === "after";
  const step = isForward ? "nextSibling" : "previousSibling";
  let neighbour = isInside ? anchor[isForward ? "firstChild" : "lastChild"] : anchor[step];
  while (neighbour && neighbour !== node && placed.has(neighbour)) neighbour = neighbour[step];

  placed.set(node, rank);
  // Nothing follows a node that is appended.
  const follower = isInside ? null : anchor;
  // Not the parent's own insertBefore, which `patchDomMethods` may have replaced.
  if (neighbour !== node)
    document.insertBefore.call(isInside ? anchor : anchor.parentNode, node, isForward ? neighbour : follower);
  guard(change._watcher, node);
  if (WITH.mask && change._isMasked) maskStructure(node);
};

/** A morph rewrites whichever node it meets, ours too, into one that the page's new HTML has. */
const isTaken = (node: Node, markup: Markup | undefined) =>
  isText(node)
    ? original(node, TEXT, node.data) !== markup
    : WITH.placing && markup && !(node as Element).hasAttribute(MARK);

/** Prototype.js has a `remove` of its own, which throws for a node without a parent. */
export const removeMarkup = (change: Change) => {
  for (const node of change._nodes ?? []) if (placed.has(node) && node.parentNode) node.remove();
  change._nodes = undefined;
};

/** Leaves to the page those of our nodes that it has taken, and drops the rest, to be built anew. */
export const giveUpTaken = (change: Change, markup: Markup[]) => {
  const taken = change._nodes?.filter((node, index) => isTaken(node, markup[index]));
  for (const node of taken ?? []) {
    placed.delete(node);
    if (WITH.placing) madeAt.delete(node);
  }
  if (taken?.[0]) removeMarkup(change);
};

/** Builds the markup once per element and keeps it in position. */
export const placeMarkup = (
  change: Change,
  markup: Markup[],
  anchor: Element,
  position: Position,
  rank?: number,
) => {
  if (!change._nodes) {
    const nodes = markup.map((item) =>
      // Without HTML in the project, only `wa-set-text` gets here.
      WITH.placing ? build(item, change._order) : document.createTextNode(item as string),
    );
    // The parser would append the page's next text to a text node of ours. A comment keeps them apart.
    // https://html.spec.whatwg.org/multipage/parsing.html#insert-a-character
    if (isLoading() && isText(nodes.at(-1) as Node)) nodes.push(document.createComment(""));
    change._nodes = nodes;
  }
  for (const node of change._nodes) place(change, node, anchor, position, rank);
};
