// The page's own values, under those that actions have written. Actions fill this in, and the mask reads it.

/** One value of one node: its text, an attribute, a class or a style property. */
export interface Slot<Value> {
  _read: () => Value;
  _write: (value: Value) => void;
  /** The page's own value: the last one that we did not write. */
  _original: Value;
  /** What we last asked for, and what the browser made of it: it rewrites styles in its own spelling. */
  _wanted?: Value;
  _written: Value;
  /** By rank. Integer keys keep themselves in order, and the highest shows. */
  _layers: Record<number, Value>;
}

/** The key of a text node's text. Attributes are `@name`, classes `.name` and style properties `:name`. */
export const TEXT = "";

export const slotsByNode = /* @__PURE__ */ new WeakMap<Node, Map<string, Slot<unknown>>>();

/** The value as the page would have it without us. */
export const original = <Value>(node: Node, key: string, current: Value): Value => {
  const slot = slotsByNode.get(node)?.get(key) as Slot<Value> | undefined;
  return slot && slot._written === current ? slot._original : current;
};
