import { maskNode } from "../hydration/mask.ts";
import { type Slot, slotsByNode } from "../page/slots.ts";

/** One action's hold on one element. */
export interface Layer {
  _rank: number;
  /** The slots that its latest render set. */
  _slots: Set<Slot<unknown>>;
  /** Hydration may still come to its element. */
  _isMasked?: boolean;
}

/** Shows the highest layer, or else the page's own value. Writes nothing that is already so. */
const showTopLayer = <Value>(slot: Slot<Value>) => {
  const current = slot._read();
  const hasPageWritten = current !== slot._written;
  if (hasPageWritten) slot._original = current;
  const wanted = [slot._original, ...Object.values(slot._layers)].pop() as Value;
  if (wanted !== current && (wanted !== slot._wanted || hasPageWritten)) slot._write(wanted);
  slot._wanted = wanted;
  slot._written = slot._read();
};

/** Lays a value over the page's. Layers lift in any order, so two agents can share an element. */
export const patch = <Value>(
  layer: Layer,
  node: Node,
  key: string,
  value: Value,
  read: () => Value,
  write: (value: Value) => void,
) => {
  const slots = slotsByNode.get(node) ?? new Map();
  const slot: Slot<Value> = slots.get(key) ?? {
    _read: read,
    _write: write,
    _original: read(),
    _written: read(),
    _layers: {},
  };
  slotsByNode.set(node, slots.set(key, slot));
  layer._slots.add(slot as Slot<unknown>);
  slot._layers[layer._rank] = value;
  showTopLayer(slot);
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
    showTopLayer(slot);
  }
};
