import { TEXT } from "../page/slots.ts";

// Attributes, and all that a masked script changes, are read back from the records of our own edits.

/** By node and name: the page's value, and the one that we left in its place. */
const replaced = /* @__PURE__ */ new WeakMap<Node, Record<string, [own: unknown, ours: unknown]>>();

/** A value as it would be without us. What the page has written since is its own. */
export const ownValue = <Value>(node: Node, name: string, real: Value) => {
  const values = replaced.get(node)?.[name];
  return values?.[1] === real ? (values[0] as Value) : real;
};

export type OnScriptEdit = false | ((node: Node) => void);

/** `onScriptEdit` is for a script, whose texts and removals need remembering too. Actions know their own. */
export const noteEdits = (records: MutationRecord[], onScriptEdit?: OnScriptEdit) => {
  const edits: [node: Node, name: string, own: unknown, ours: unknown][] = [];
  // In front, so that the earliest of several edits is stored last, and says what the page had.
  const add = (node: Node, name: string, before: unknown, after: unknown) =>
    edits.unshift([node, name, ownValue(node, name, before), after]);

  for (const record of records) {
    const { target, attributeName, oldValue } = record;
    let previous = record.previousSibling;
    if (attributeName) add(target, attributeName, oldValue, (target as Element).getAttribute(attributeName));
    else if (!(WITH.scriptMask && onScriptEdit)) continue;
    else if (oldValue !== null) add(target, TEXT, oldValue, target.nodeValue);
    else {
      for (const next of [...record.removedNodes, record.nextSibling]) {
        if (previous) add(previous, "nextSibling", next, previous.nextSibling);
        else add(target, "firstChild", next, target.firstChild);
        previous = next;
      }
    }
  }
  for (const [node, name, ...values] of edits) {
    replaced.set(node, { ...replaced.get(node), [name]: values });
    if (WITH.scriptMask && onScriptEdit) onScriptEdit(node);
  }
};
