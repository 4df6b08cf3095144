import { TEXT_NODE } from "../page/node-types.ts";

/**
 * HTML as the compiler parsed it. Building nodes one by one needs no Trusted Types policy, and lets
 * `style` attributes and event handlers pass a CSP.
 */
export type Markup =
  string | [tag: string, attributes: Record<string, unknown>, children: Markup[], namespace?: string];

export const isText = (node: Node): node is Text => node.nodeType === TEXT_NODE;

/** The order of the action that made each element. */
export const madeAt = /* @__PURE__ */ new WeakMap<Node, number>();

/**
 * A CSP ignores a `style` that is set as an attribute, but allows the property. Handlers arrive as functions.
 * https://developer.mozilla.org/en-US/docs/Web/HTTP/Headers/Content-Security-Policy/style-src
 */
export const writeAttribute = (element: Element, name: string, value: unknown) => {
  if (value === null) element.removeAttribute(name);
  else if (name === "style" || typeof value === "function")
    (element as unknown as Record<string, unknown>)[name] = value;
  else element.setAttribute(name, value as string);
};

export const build = (markup: Markup, order: number): ChildNode => {
  if (typeof markup === "string") return document.createTextNode(markup);
  const [tag, attributes, children, namespace] = markup;
  const element = namespace ? document.createElementNS(namespace, tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) writeAttribute(element, name, value);
  element.append(...children.map((child) => build(child, order)));
  madeAt.set(element, order);
  return element;
};
