import { isCovering } from "./cover.ts";

// https://dom.spec.whatwg.org/#dom-treewalker-nextnode

const NOT_SHOWN = 0;
const ACCEPT = 1;
const REJECT = 2;

const verdictOf = ({ whatToShow, filter }: TreeWalker, node: Node) => {
  const isShown = (whatToShow >> (node.nodeType - 1)) & 1;
  if (!isShown) return NOT_SHOWN;
  if (!filter) return ACCEPT;
  // Filters often return a boolean, which the browser reads as a number too.
  return +(typeof filter === "function" ? filter(node) : filter.acceptNode(node));
};

const nextNode = (walker: TreeWalker) => {
  let node: Node | null = walker.currentNode;
  for (let verdict = NOT_SHOWN; verdict !== ACCEPT; verdict = verdictOf(walker, node)) {
    let next: Node | null = verdict === REJECT ? null : node.firstChild;
    for (; node && node !== walker.root && !next; node = node.parentNode) next = node.nextSibling;
    if (!next) return null;
    node = next;
  }
  walker.currentNode = node;
  return node;
};

/** A TreeWalker moves inside the browser, past every accessor. So its steps are made again through ours. */
export const createTreeWalker = (real: Document["createTreeWalker"]) =>
  function (this: Document, ...args: Parameters<typeof real>) {
    const walker = real.apply(this, args);
    const native = walker.nextNode;
    walker.nextNode = () => (isCovering() ? nextNode(walker) : native.call(walker));
    return walker;
  };
