import { COMMENT_NODE, ELEMENT_NODE } from "../page/node-types.ts";
import { original, TEXT } from "../page/slots.ts";
import { ownValue } from "./own-values.ts";
import { elementAfterComment, ownChildList, ownParent } from "./structure.ts";
import { createTreeWalker } from "./tree-walker.ts";
import { checkName, childrenOf, descend, isWalked, noteSelected, step } from "./walks.ts";

// What the page's scripts get from a changed node, and from the nodes that lead to it.

const characters = (real: string | null, node: Node) =>
  isWalked(node) ? original(node, TEXT, WITH.scriptMask ? ownValue(node, TEXT, real) : real) : real;

const ownText = (parent: Node) =>
  childrenOf(parent)
    .map((child) => (child.nodeType === COMMENT_NODE ? "" : child.textContent))
    .join("");

/** Development builds of React and Vue compare attributes too. */
const ATTRIBUTE_VIEWS = {
  getAttribute: (real: Element["getAttribute"], element: Element) =>
    isWalked(element) ? (name: string) => ownValue(element, name, real.call(element, name)) : real,
  attributes: (real: NamedNodeMap, element: Element) => {
    const own = [...real].filter(({ name }) => element.getAttribute(name) !== null);
    return own.length < real.length ? own : real;
  },
};

export const NODE_VIEWS = {
  querySelector: noteSelected,
  querySelectorAll: noteSelected,
  getElementById: noteSelected,
  createTreeWalker: WITH.placing ? createTreeWalker : step,
  // Unchanged, but covered so that `checkName` knows when it was the last thing read.
  nodeType: (real: number) => real,
  nodeName: checkName,
  tagName: checkName,
  firstChild: descend,
  nextSibling: step,
  childNodes: WITH.placing ? (real: NodeList, parent: Node) => step(ownChildList(real, parent)) : step,
  hasChildNodes: (_: unknown, parent: Node) => () => !!parent.firstChild,
  textContent: (real: string, node: Node) =>
    node.nodeType === ELEMENT_NODE && isWalked(node) ? ownText(node) : characters(real, node),
  nodeValue: characters,
  data: characters,
  ...(WITH.placing ? { nextElementSibling: elementAfterComment } : {}),
  ...(WITH.moving ? { parentNode: ownParent } : {}),
  ...(WITH.attributes ? ATTRIBUTE_VIEWS : {}),
};
