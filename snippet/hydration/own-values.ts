// Attributes, and all that a masked script changes, are read back from the records of our own edits.

/** By node and name: the page's value, and the one that we left in its place. */
const replaced = /* @__PURE__ */ new WeakMap<Node, Record<string, [own: unknown, ours: unknown]>>();

/** A value as it would be without us. What the page has written since is its own. */
export const ownValue = <Value>(node: Node, name: string, real: Value) => {
  const values = replaced.get(node)?.[name];
  return values?.[1] === real ? (values[0] as Value) : real;
};

/** `name` is an attribute, a link to another node, or empty for a text. */
type Edit = [node: Node, name: string, before: unknown, after: unknown];

function* editsIn(record: MutationRecord, isScript: unknown): Generator<Edit> {
  const { attributeName, oldValue } = record;
  const target = record.target as Element;
  if (attributeName) yield [target, attributeName, oldValue, target.getAttribute(attributeName)];
  else if (!(WITH.scriptMask && isScript)) return;
  else if (oldValue !== null) yield [target, "", oldValue, target.nodeValue];
  else {
    let previous = record.previousSibling;
    for (const next of [...record.removedNodes, record.nextSibling]) {
      const link = previous ? "nextSibling" : "firstChild";
      yield [previous ?? target, link, next, (previous ?? target)[link]];
      previous = next;
    }
  }
}

export const noteEdits = (records: MutationRecord[], onScriptEdit?: (node: Node) => void) => {
  const edits = records
    .flatMap((record) => [...editsIn(record, onScriptEdit)])
    .map(([node, name, before, after]): Edit => [node, name, ownValue(node, name, before), after]);
  // Backwards, so that the earliest of several edits says what the page had.
  for (const [node, name, own, ours] of edits.reverse()) {
    replaced.set(node, { ...replaced.get(node), [name]: [own, ours] });
    if (WITH.scriptMask) onScriptEdit?.(node);
  }
};
