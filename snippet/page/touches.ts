import { ELEMENT_NODE } from "./node-types.ts";
import { parentOf } from "./query.ts";
import type { Interest, Watcher } from "./watcher.ts";

/** Selectors cannot tell us that a changed node was removed or stopped matching, so those are marked. */
const mark = (interest: Interest, node: Node) => {
  interest._marks ||= new WeakMap();
  const marks = interest._marks;
  marks.set(node, true);
  for (let parent = parentOf(node); parent; parent = parentOf(parent)) {
    if (!marks.has(parent)) marks.set(parent, false);
  }
};

/** Has the watcher scan again when the page changes, removes or displaces this node. */
export const guard = (watcher: Watcher, node: Node) => {
  mark(watcher, node);
  mark(watcher._combined, node);
};

// What follows runs for every mutation on the page. It reads as few DOM properties as it can, and uses
// indexes because a NodeList's iterator costs more than all the rest.

const touchesMarks = (record: MutationRecord, target: Node, marks: WeakMap<Node, boolean>) => {
  let nearestMarked: Node | null = target;
  while (nearestMarked && !marks.has(nearestMarked)) nearestMarked = parentOf(nearestMarked);
  const isInsideChanged = marks.get(nearestMarked as Node);
  if (isInsideChanged) return true;
  const isAncestor = nearestMarked === target;
  if (!isAncestor) return false;
  // An ancestor's attribute can end a match, and a change beside a node of ours can displace it.
  if (
    record.attributeName ||
    marks.get(record.previousSibling as Node) ||
    marks.get(record.nextSibling as Node)
  )
    return true;
  const removed = record.removedNodes;
  for (let index = removed.length; index--; ) if (marks.has(removed[index] as Node)) return true;
};

const holdsMatch = (node: Element, hint: string) =>
  node.nodeType === ELEMENT_NODE &&
  (node.matches(hint) || (node.firstElementChild && node.querySelector(hint)));

/** Looks only at what changed, never at the whole document. */
export const touches = (records: MutationRecord[], interest: Interest) => {
  const hint = interest._hint;
  const marks = WITH.watch && interest._marks;
  for (const record of records) {
    const target = record.target as Element;
    if (marks && touchesMarks(record, target, marks)) return true;
    // Where there are marks they cover the inside of a match, but not the ancestor in a positional hint.
    if ((!WITH.watch || WITH.positional || WITH.hasText || WITH.nthMatch) && target.closest?.(hint))
      return true;
    // A text node has no `closest`.
    if (WITH.hasText && !target.closest && target.parentElement?.closest(hint)) return true;
    const added = record.addedNodes;
    let index = added.length;
    if (!index && record.attributeName && holdsMatch(target, hint)) return true;
    while (index--) if (holdsMatch(added[index] as Element, hint)) return true;
  }
};
