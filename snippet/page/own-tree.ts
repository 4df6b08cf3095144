import { ELEMENT_NODE } from "./node-types.ts";
import { placed, stays } from "./placed.ts";

// The tree as the page built it: without the nodes that we inserted, and with those that we moved back in place.

/** The stay of a moved node or of its markers, for as long as the node is where we put it. */
export const stayAway = (node: Node) => {
  const stay = WITH.moving ? stays.get(node) : undefined;
  return stay?._parent && stay._parent === stay._node.parentNode ? stay : undefined;
};

/** The node, or the marker that keeps its place. */
const placeOf = (node: Node): Node => (WITH.moving && stayAway(node)?._home) || node;

const isInserted = (node: Node) =>
  WITH.watch && placed.has(node) && !(WITH.moving && stays.get(node)?._node === node);

/** The page's node that belongs where this one stands, if any does. */
export const ownNodeAt = (node: Node): Node | undefined => {
  const stay = WITH.moving && stayAway(node);
  if (stay) return stay._home === node ? stay._node : undefined;
  return isInserted(node) ? undefined : node;
};

export const ownParent = (node: Node): Node | null => placeOf(node).parentNode;

export const ownPreviousElement = (node: Node): Node | null => {
  for (let sibling = placeOf(node).previousSibling; sibling; sibling = sibling.previousSibling) {
    const own = ownNodeAt(sibling);
    if (own?.nodeType === ELEMENT_NODE) return own;
  }
  return null;
};

/** Whether we inserted the node, or one around it. */
export const isOurs = (node: Node | null): boolean => !!node && (isInserted(node) || isOurs(ownParent(node)));

/** The places of the node's ancestors, from the root down, and its own. */
const pathTo = (node: Node | null): Node[] => (node ? [...pathTo(ownParent(node)), placeOf(node)] : []);

const FOLLOWING = 4;

/** For sorting nodes of one root. */
export const byOwnOrder = (first: Node, second: Node) => {
  const path = pathTo(first);
  const otherPath = pathTo(second);
  const fork = path.findIndex((place, depth) => place !== otherPath[depth]);
  const place = path[fork];
  const otherPlace = otherPath[fork];
  // Without a fork, one holds the other.
  if (!place || !otherPlace) return path.length - otherPath.length;
  return place.compareDocumentPosition(otherPlace) & FOLLOWING ? -1 : 1;
};
