import { isCovering } from "./cover.ts";

const ACCEPT = 1;
const REJECT = 2;

/** 0 where the walker does not show this type of node. */
const verdictOf = ({ whatToShow, filter }: TreeWalker, node: Node) =>
  (whatToShow >> (node.nodeType - 1)) & 1 &&
  (filter ? +(typeof filter === "function" ? filter(node) : filter.acceptNode(node)) : ACCEPT);

const nextNode = (walker: TreeWalker, start: Node, skipsChildren?: boolean): Node | null => {
  let found = skipsChildren ? null : start.firstChild;
  for (let node: Node | null = start; node && node !== walker.root && !found; node = node.parentNode) {
    found = node.nextSibling;
  }
  return found;
};

/** A TreeWalker moves inside the browser, past every accessor. So its steps are made again through ours. */
export const createTreeWalker = (real: Document["createTreeWalker"]) =>
  function (this: Document, ...args: Parameters<typeof real>) {
    const walker = real.apply(this, args);
    const native = walker.nextNode;
    walker.nextNode = () => {
      if (!isCovering()) return native.call(walker);
      let node: Node | null = walker.currentNode;
      let verdict = 0;
      while (node && verdict !== ACCEPT) {
        node = nextNode(walker, node, verdict === REJECT);
        if (node) verdict = verdictOf(walker, node);
      }
      if (node) walker.currentNode = node;
      return node;
    };
    return walker;
  };
