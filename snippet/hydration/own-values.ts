/** By node and name: the page's value, and the one that we left in its place. */
const replaced = /* @__PURE__ */ new WeakMap<Node, Record<string, [own: unknown, ours: unknown]>>();

/** An attribute, or what a script changed, as it would be without us. What the page wrote since is its own. */
export const ownValue = <Value>(node: Node, name: string, real: Value) => {
  const values = replaced.get(node)?.[name];
  return values?.[1] === real ? (values[0] as Value) : real;
};

export const noteReplaced = (node: Node, name: string, own: unknown, ours: unknown) =>
  replaced.set(node, { ...replaced.get(node), [name]: [own, ours] });

/** Writes to an attribute, and remembers the page's own value of it. */
export const writeMasked = (element: Element, name: string, write: () => void) => {
  if (!(WITH.mask && WITH.attributes)) return write();
  const own = ownValue(element, name, element.getAttribute(name));
  write();
  noteReplaced(element, name, own, element.getAttribute(name));
};
