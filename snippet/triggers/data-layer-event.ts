import { afterStart } from "../after-start.ts";
import type { Fire, Given } from "../types.ts";
import { followDataLayer } from "./data-layer.ts";

/** GA4's names. https://developers.google.com/analytics/devguides/collection/ga4/ecommerce */
interface Purchase {
  value?: unknown;
  currency?: unknown;
  transaction_id?: unknown;
}

interface Ecommerce extends Purchase {
  /** Universal Analytics had these instead. */
  currencyCode?: unknown;
  purchase?: { actionField?: { id?: unknown; revenue?: unknown } };
}

interface Item extends Purchase {
  event?: unknown;
  ecommerce?: Ecommerce | null;
  /** gtag() pushes its arguments: "event", the name, the parameters. */
  0?: unknown;
  1?: unknown;
  2?: Item;
}

/** Such as `view_item` and `add_to_cart`. */
const SHOP_EVENT = /^(view|select|add|remove|begin)_/;

const toGiven = (own: Purchase = {}, ecommerce: Ecommerce = {}): Given => {
  const older = ecommerce.purchase?.actionField;
  return {
    v: own.value ?? ecommerce.value ?? older?.revenue,
    vc: own.currency || ecommerce.currency || ecommerce.currencyCode,
    order: own.transaction_id || ecommerce.transaction_id || older?.id,
  };
};

/** Earlier items are read too, and a goal among them can only credit a selection that has been made. */
export const onDataLayer = (name: string, fire: Fire) => {
  /** Tag Manager merges pushes, so `ecommerce` may come before its event. */
  let waiting: Ecommerce | undefined;
  afterStart.push(() =>
    followDataLayer((item: Item) => {
      const fromGtag = item[0] === "event";
      const event = fromGtag ? item[1] : item.event;
      const parameters = fromGtag ? item[2] : item;
      if (!WITH.amounts)
        return event === name && fire(true, { v: parameters?.value ?? parameters?.ecommerce?.value });
      const own = parameters?.ecommerce;
      const ecommerce = own === null ? undefined : { ...waiting, ...own };
      // What came with another event, such as a product's price, is not this one's amount.
      if (!event || own || event === name || SHOP_EVENT.test(`${event}`))
        waiting = event ? undefined : ecommerce;
      if (event === name) fire(true, toGiven(parameters, ecommerce));
    }),
  );
};
