import { pageGlobal } from "../page-global.ts";
import { pushToDataLayer } from "../triggers/data-layer.ts";
import type { Send } from "./exposures.ts";
import { variantString } from "./variant-string.ts";

// https://developers.google.com/analytics/devguides/collection/ga4/integration

const EVENT = "experience_impression";

/** Tag Manager's items are objects, and those of gtag() are its arguments. */
type Item = { event?: unknown; 0?: unknown; 1?: unknown } | undefined;

type Gtag = (...command: unknown[]) => void;

const asCommand: (...command: unknown[]) => IArguments = function () {
  // biome-ignore lint/complexity/noArguments: Google's tag takes only this object for a command, and no array
  return arguments;
};

const sendBy =
  (gtag: Gtag): Send =>
  (agent, choice) =>
    gtag("event", EVENT, { exp_variant_string: variantString(agent, choice) });

/** Returns the `connect` of Google Analytics. `via` settles what is otherwise found out from the data layer. */
export const ga4Connector = (layerName: string, via?: "gtag" | "tag-manager") => {
  // Remembered, because Google's tag drops the oldest items of a long data layer.
  let isConfigured: boolean;
  let hasTagManager: boolean;

  const push = (item: unknown) => pushToDataLayer(item, layerName);

  return (): Send | undefined => {
    const items = (pageGlobal<Item[]>(layerName) ?? []) as Item[];
    // gtag.js sends an event to the properties that were configured before it, so an earlier one is lost.
    isConfigured ||= items.some((item) => item?.[0] === "config" && /^GT?-/.test(item[1] as string));
    hasTagManager ||= items.some((item) => item?.event === "gtm.js");
    if (isConfigured && via !== "tag-manager") return sendBy((...command) => push(asCommand(...command)));

    // A page may have both. Once it is parsed, we would have seen an inline `config`.
    if (hasTagManager && (via ? via === "tag-manager" : document.readyState !== "loading"))
      return (agent, choice) => push({ event: EVENT, exp_variant_string: variantString(agent, choice) });

    // A gtag() that has left no trace in this data layer writes to another, whose `config` we cannot wait for.
    const gtag = pageGlobal<Gtag>("gtag");
    if (typeof gtag === "function" && !hasTagManager && !items.some((item) => item?.[0])) return sendBy(gtag);
  };
};
