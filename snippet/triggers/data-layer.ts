import { attempt } from "../attempt.ts";
import { whenStarted } from "../start.ts";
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

export const dataLayer = (): unknown[] => {
  const globals = window as unknown as Record<string, unknown[]>;
  globals[SETTINGS.dataLayer] ||= [];
  return globals[SETTINGS.dataLayer] as unknown[];
};

/** Fires for each event of that name, those pushed before we loaded included. */
export const onDataLayer = (name: string, fire: Fire) => {
  const inspect = (pushed: unknown) =>
    attempt(() => {
      const item = pushed as Item;
      const fromGtag = item[0] === "event";
      const parameters = fromGtag ? item[2] : item;
      if ((fromGtag ? item[1] : item.event) === name)
        fire(true, parameters?.value ?? parameters?.ecommerce?.value);
    });
  whenStarted(() => {
    const layer = dataLayer();
    const earlier = [...layer];
    // Tag Manager wraps `push` in the same way, before or after us.
    const push = layer.push;
    layer.push = (...items) => {
      const result = push.apply(layer, items);
      items.forEach(inspect);
      return result;
    };
    earlier.forEach(inspect);
  });
};
