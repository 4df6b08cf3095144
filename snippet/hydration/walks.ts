// Hydration comes to an element step by step, and compares it with what the server rendered. Other code
// selects an element, or gets it from an event, and must see the variation. This file tells the two apart.

/** The nodes from which a walk has taken a step. */
const visited = new WeakSet<Node>();

export let hasSeenWalk: boolean;

// Both are about the script that is running now.
let isWalking: boolean;
const selected = new Set<unknown>();

let isListing: boolean;

const forgetAfterScript = () => {
  if (isWalking || selected.size) return;
  queueMicrotask(() => {
    isWalking = false;
    selected.clear();
  });
};

/** Wraps `querySelector` and its kin. A component's first effect may select in the task that hydrated it. */
export const selecting = (real: (query: string) => Node | NodeList | null) =>
  function (this: Document, query: string) {
    const found = real.call(this, query);
    forgetAfterScript();
    for (const node of (found as NodeList)?.forEach ? (found as NodeList) : [found]) selected.add(node);
    return found;
  };

/** Notes a step to the first child. React takes those even during a click, for a part that is not ready yet. */
export const descend = <Reached>(reached: Reached, from: Node) => {
  forgetAfterScript();
  isWalking = hasSeenWalk = true;
  if (!isListing) selected.delete(reached);
  if (!selected.has(from)) visited.add(from);
  return reached;
};

/** Lists a node's children through the mask. To be listed is not to be stepped to. */
export const childrenOf = (parent: Node) => {
  const children: Node[] = [];
  isListing = true;
  for (let child = parent.firstChild; child; child = child.nextSibling) children.push(child);
  isListing = false;
  return children;
};

export const isSelected = (node: Node) => selected.has(node);

const isUserEvent = () => window.event instanceof UIEvent;

/** Click trackers look through the children and siblings of what was clicked, and are no hydration. */
export const step = <Reached>(reached: Reached, from: Node) =>
  isUserEvent() ? reached : descend(reached, from);

/** No selector leads to a text node, and React may pause between stepping to one and reading it. */
export const isWalked = (node: Node) =>
  node.nodeType === 3
    ? !selected.has(node.parentNode) && (isWalking || !isUserEvent())
    : !selected.has(node) && isWalking;

export const wasVisited = (element: Element) =>
  visited.has(element) || visited.has(element.parentNode as Node);
