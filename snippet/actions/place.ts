import { isLoading } from "../page/observer.ts";
import { guard } from "../page/watch.ts";
import { onEnd } from "../scope.ts";
import type { Position } from "../types.ts";
import { build, type Markup } from "./build.ts";
import type { Change } from "./visual.ts";

/** The nodes that we positioned. New text or HTML covers only those with a lower rank than its own. */
export const placed = new WeakMap<Node, number>();

/** Puts a node at a position, unless only other nodes of ours stand between it and that position. */
export const place = (
  change: Change,
  node: ChildNode,
  anchor: Element,
  position: Position,
  rank = Infinity,
) => {
  const inside = position === "prepend" || position === "append";
  const forward = position === "prepend" || position === "after";
  const step = forward ? "nextSibling" : "previousSibling";
  let neighbour = inside ? anchor[forward ? "firstChild" : "lastChild"] : anchor[step];
  while (neighbour && neighbour !== node && placed.has(neighbour)) neighbour = neighbour[step];

  placed.set(node, rank);
  if (neighbour !== node) {
    // Not the parent's own insertBefore, which sends moved nodes home.
    Node.prototype.insertBefore.call(
      inside ? anchor : anchor.parentNode,
      node,
      forward ? neighbour : inside ? null : anchor,
    );
  }
  guard(change._watcher, node);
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
      WITH.placing ? build(item, change._order) : new Text(item as string),
    );
    // The parser would append the page's next text to a text node of ours.
    if (isLoading() && nodes[nodes.length - 1] instanceof Text) nodes.push(new Comment());
    change._nodes = nodes;
    onEnd(change, () => nodes.forEach((node) => void node.remove()));
  }
  for (const node of change._nodes) place(change, node, anchor, position, rank);
};
