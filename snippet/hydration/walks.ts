import { TEXT_NODE } from "../page/node-types.ts";
import { lastRead } from "./cover.ts";

// Hydration comes to an element step by step, and compares it with what the server rendered. Other code
// selects an element, or gets it from an event, and must see the variation. This file tells the two apart.

/** `true` for the nodes that a walk has gone into, `false` for those whose type and name it has only checked. */
export const entered = /* @__PURE__ */ new WeakMap<Node, boolean>();

export let hasSeenWalk: boolean;

// Both are about the script that is running now.
let isWalking: boolean;
const selected = /* @__PURE__ */ new Set<unknown>();

let isListing: boolean;

const forgetAfterScript = () => {
  if (isWalking || selected.size) return;
  queueMicrotask(() => {
    isWalking = false;
    selected.clear();
  });
};

/** Wraps `querySelector` and its kin. A component's first effect may select in the task that hydrated it. */
export const noteSelected = (real: (query: string) => Node | NodeList | null) =>
  function (this: Document, query: string) {
    const found = real.call(this, query);
    forgetAfterScript();
    const isList = found && !(found as Node).nodeType;
    for (const node of isList ? (found as NodeList) : [found]) selected.add(node);
    return found;
  };

const noteStep = <Reached>(reached: Reached) => {
  forgetAfterScript();
  isWalking = hasSeenWalk = true;
  if (!isListing) selected.delete(reached);
  return reached;
};

/** A step to the first child. React takes those even during a click, for a part that is not ready yet. */
export const descend = <Reached>(reached: Reached, from: Node) => {
  entered.set(from, true);
  return noteStep(reached);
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
export const step = <Reached>(reached: Reached) => (isUserEvent() ? reached : noteStep(reached));

/**
 * For an element's name. React after a pause, and Vue at a lazy component, go on from an element that they
 * reached earlier. They check its type and then its name, which other readers have no need to.
 */
export const checkName = (name: string, node: Node) => {
  if (lastRead !== "nodeType") return name;
  entered.set(node, !!entered.get(node));
  return step(name);
};

/** No selector leads to a text node, and React may pause between stepping to one and reading it. */
export const isWalked = (node: Node) => {
  if (node.nodeType === TEXT_NODE) return !selected.has(node.parentNode) && (isWalking || !isUserEvent());
  return !selected.has(node) && isWalking;
};
