import { afterStart } from "../after-start.ts";
import { attempt } from "../attempt.ts";
import type { Fire } from "../types.ts";

interface Item {
  event?: unknown;
  value?: unknown;
  ecommerce?: { value?: unknown };
  /** gtag() pushes its arguments: "event", the name, the parameters. */
  0?: unknown;
  1?: unknown;
  2?: Item;
}

export const dataLayer = (name = SETTINGS.dataLayer): unknown[] => {
  const globals = window as unknown as Record<string, unknown[]>;
  globals[name] ||= [];
  return globals[name] as unknown[];
};

/** Calls back for each item of a data layer, those pushed earlier included. */
export const followDataLayer = <Pushed>(onItem: (item: Pushed) => void, which?: string | unknown[]) => {
  const layer = WITH.api && Array.isArray(which) ? which : dataLayer(which as string | undefined);
  const inspect = (item: unknown) => attempt(() => onItem(item as Pushed));
  // Tag Manager wraps `push` in the same way, before or after us.
  const push = layer.push;
  layer.push = (...items) => {
    const result = push.apply(layer, items);
    items.forEach(inspect);
    return result;
  };
  [...layer].forEach(inspect);
};

/** Earlier items are read too, and a goal among them can only credit a selection that has been made. */
export const onDataLayer = (name: string, fire: Fire) =>
  afterStart.push(() =>
    followDataLayer((item: Item) => {
      const fromGtag = item[0] === "event";
      const parameters = fromGtag ? item[2] : item;
      if ((fromGtag ? item[1] : item.event) === name)
        fire(true, parameters?.value ?? parameters?.ecommerce?.value);
    }),
  );
