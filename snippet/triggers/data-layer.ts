import { attempt, listen } from "../attempt.ts";
import { whenLeaving } from "../report/enqueue.ts";
import { isAllowed } from "../visitor/tracking.ts";

const POLL_MS = 500;

export const dataLayer = (name = SETTINGS.dataLayer): unknown[] => {
  const globals = window as unknown as Record<string, unknown[]>;
  globals[name] ||= [];
  return globals[name] as unknown[];
};

/**
 * Calls back with a data layer, and with each array that takes its place, as by `dataLayer = [...]` below our tag.
 * We look now and then instead of defining a setter, which a `var dataLayer` above the tag would not allow.
 */
const forEachArray = (name: string, onArray: (layer: unknown[]) => void) => {
  let known: unknown[];
  const check = () =>
    attempt(() => {
      const layer = dataLayer(name);
      if (layer === known) return;
      known = layer;
      onArray(layer);
    });
  check();
  setInterval(check, POLL_MS);
  listen("readystatechange", check);
  whenLeaving(check);
};

/** What we have pushed, by the name of the data layer. */
const pushed = /* @__PURE__ */ new Map<string, unknown[]>();

/** If the page replaces the array before a tag manager has read it, the item is pushed to the new one too. */
export const pushToDataLayer = (item: unknown, name = SETTINGS.dataLayer) => {
  const ours = pushed.get(name) ?? [];
  if (!ours.length) {
    pushed.set(name, ours);
    forEachArray(name, (layer) => {
      if (isAllowed()) for (const earlier of ours) if (!layer.includes(earlier)) layer.push(earlier);
    });
  }
  ours.push(item);
  dataLayer(name).push(item);
};

/** Calls back for each item of a data layer, those pushed earlier included. */
export const followDataLayer = <Pushed>(onItem: (item: Pushed) => void, which?: string | unknown[]) => {
  /** A new array may be a copy of the old one. */
  const heard = new WeakSet<object>();
  const inspect = (item: unknown) =>
    attempt(() => {
      heard.add(item as object);
      onItem(item as Pushed);
    });
  const follow = (layer: unknown[]) => {
    // Tag Manager wraps `push` in the same way, before or after us.
    const push = layer.push;
    layer.push = (...items) => {
      const result = push.apply(layer, items);
      items.forEach(inspect);
      return result;
    };
    layer.filter((item) => !heard.has(item as object)).forEach(inspect);
  };
  if (WITH.api && Array.isArray(which)) follow(which);
  else forEachArray((which as string | undefined) ?? SETTINGS.dataLayer, follow);
};
