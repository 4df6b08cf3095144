import { COMMENT_NODE, ELEMENT_NODE } from "../page/node-types.ts";
import { placed, stays } from "../page/placed.ts";
import { ownValue } from "./own-values.ts";
import { childrenOf, descend, isSelected, step } from "./walks.ts";

// The tree as it would be without us: nothing inserted, and nothing moved. These views read the very
// properties that they cover, and so pass over any number of our nodes.

/** The stay of a moved node or of its markers, for as long as the node is where we put it. */
const currentStay = (node: Node | null) => {
  const stay = stays.get(node as Node);
  return stay && stay._end?.previousSibling === stay._node && stay;
};

/** The first of the page's nodes from here on. */
const ownFrom = (node: Node | null): Node | null => {
  const stay = WITH.moving && currentStay(node);
  if (stay && stay._home === node) return stay._node;
  if (stay && stay._node === node) return stay._end.nextSibling;
  return placed.has(node as Node) ? (node as Node).nextSibling : node;
};

/** The ways from node to node that hydration takes. Those between elements, such as `children`, stay real. */
export const STRUCTURE_VIEWS = {
  firstChild: (real: Node | null, node: Node) =>
    descend(ownFrom(WITH.scriptMask ? ownValue(node, "firstChild", real) : real), node),
  nextSibling: (real: Node | null, node: Node) => {
    const stay = WITH.moving && currentStay(node);
    if (stay && stay._node === node) return stay._home.nextSibling;
    return step(ownFrom(WITH.scriptMask ? ownValue(node, "nextSibling", real) : real));
  },
};

/** Live, as a NodeList is: `while (list.length) parent.removeChild(list[0])` must end. */
export const ownChildList = (real: NodeList, parent: Node) => {
  if (![...real].some((child) => placed.has(child))) return real;
  let length: number;
  let children: Node[];
  let moved: Node[];
  return new Proxy(real, {
    get(_, key) {
      // Listing anew at each index would be quadratic. A moved node leaves without changing the real length.
      if (length !== real.length || (WITH.moving && !moved.every(currentStay))) {
        length = real.length;
        children = childrenOf(parent);
        if (WITH.moving) moved = children.filter(currentStay);
      }
      // An array stands in for the list, and its `at` for `item`.
      return children[(key === "item" ? "at" : key) as never];
    },
  });
};

/** Lit finds an element from the comment before it. From an element, this step is how tests look at inserts. */
export const elementAfterComment = (real: Element | null, from: Node) => {
  if (from.nodeType !== COMMENT_NODE) return real;
  let node = from.nextSibling;
  while (node && node.nodeType !== ELEMENT_NODE) node = node.nextSibling;
  return node;
};

/** Vue asks for a node's parent and next sibling together, to put another in its place. They must agree. */
export const ownParent = (real: Node | null, node: Node) => {
  const stay = currentStay(node);
  return stay && stay._node === node && !isSelected(node) ? stay._home.parentNode : real;
};
