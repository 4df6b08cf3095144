import { parentOf } from "./query.ts";

export interface Interest {
  _hint: string;
  /** `true` for nodes that were changed, `false` for their ancestors. */
  _marks?: WeakMap<Node, boolean>;
}

/** Selectors cannot tell us that a changed node was removed or stopped matching, so those are marked. */
export const mark = (interest: Interest, node: Node) => {
  interest._marks ||= new WeakMap();
  const marks = interest._marks;
  marks.set(node, true);
  for (let parent = parentOf(node); parent; parent = parentOf(parent)) {
    if (!marks.has(parent)) marks.set(parent, false);
  }
};

const touchesMarks = (record: MutationRecord, marks: WeakMap<Node, boolean>) => {
  const { target } = record;
  for (let node: Node | null = target; node; node = parentOf(node)) {
    const changed = marks.get(node);
    if (changed) return true;
    if (changed === false) break;
  }
  if (!marks.has(target)) return false;
  return (
    record.attributeName ||
    marks.get(record.previousSibling as Node) ||
    marks.get(record.nextSibling as Node) ||
    [...record.removedNodes].some((node) => marks.has(node))
  );
};

/** Looks only at what changed, never at the whole document. */
export const touches = (records: MutationRecord[], { _hint: hint, _marks: marks }: Interest) =>
  records.some((record) => {
    const target = record.target as Element;
    if (WITH.watch && marks && touchesMarks(record, marks)) return true;
    if ((target.nodeType === 1 ? target : target.parentElement)?.closest(hint)) return true;
    for (const node of (record.attributeName ? [target] : record.addedNodes) as Iterable<Element>) {
      if (node.matches?.(hint) || node.querySelector?.(hint)) return true;
    }
    return false;
  });
