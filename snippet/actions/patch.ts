import { maskNode } from "../hydration/mask.ts";

/** Reads a value, or writes it when given one. */
export type Access<Value> = (...value: [Value] | []) => Value;

interface Slot<Value> {
  _access: Access<Value>;
  /** The page's own value: the last one that we did not write. */
  _original: Value;
  /** What we last asked for, and what the browser made of it: it rewrites styles in its own spelling. */
  _wanted?: Value;
  _written: Value;
  /** By rank. Integer keys keep themselves in order, and the highest shows. */
  _layers: Record<number, Value>;
}

/** One action's hold on one element. */
export interface Layer {
  _rank: number;
  /** The slots that its latest render set. */
  _slots: Set<Slot<unknown>>;
  /** Hydration may still come to its element. */
  _isMasked?: boolean;
}

const slotsByNode = new WeakMap<Node, Map<string, Slot<unknown>>>();

const settle = <Value>(slot: Slot<Value>) => {
  const current = slot._access();
  if (current !== slot._written) slot._original = current;
  const wanted = [slot._original, ...Object.values(slot._layers)].pop() as Value;
  if (wanted !== current && (wanted !== slot._wanted || current !== slot._written)) slot._access(wanted);
  slot._wanted = wanted;
  slot._written = slot._access();
};

/** The value as the page would have it without us. */
export const original = <Value>(node: Node, key: string, current: Value): Value => {
  const slot = slotsByNode.get(node)?.get(key) as Slot<Value> | undefined;
  return slot && slot._written === current ? slot._original : current;
};

/** Lays a value over the page's. Layers lift in any order, so two agents can share an element. */
export const patch = <Value>(layer: Layer, node: Node, key: string, value: Value, access: Access<Value>) => {
  const slots = slotsByNode.get(node) ?? new Map();
  const slot: Slot<Value> = slots.get(key) ?? {
    _access: access,
    _original: access(),
    _written: access(),
    _layers: {},
  };
  slotsByNode.set(node, slots.set(key, slot));
  layer._slots.add(slot as Slot<unknown>);
  slot._layers[layer._rank] = value;
  settle(slot);
  if (WITH.mask && layer._isMasked) maskNode(node);
};

/** What a render returns to leave all that it set before as it is now. */
export const KEEP = true;

/** Runs `render`, then lifts whatever the layer set before and has not set again. */
export const repaint = (layer: Layer, render?: () => unknown) => {
  const previous = layer._slots;
  layer._slots = new Set();
  if (render?.() === KEEP) layer._slots = previous;
  for (const slot of previous) {
    if (layer._slots.has(slot)) continue;
    delete slot._layers[layer._rank];
    settle(slot);
  }
};
