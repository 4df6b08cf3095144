import { attempt, listen } from "../attempt.ts";
import { pageGlobal } from "../page-global.ts";
import { retryUntil } from "../retry-until.ts";
import { passAnswer } from "./answer.ts";

// https://shopify.dev/docs/api/customer-privacy

type Category = "analytics" | "preferences" | "marketing";

type Method = "analyticsProcessingAllowed" | "preferencesProcessingAllowed" | "marketingAllowed";

interface CustomerPrivacy extends Record<Method, () => boolean> {
  /** An empty text is a question that the visitor has not answered. */
  currentVisitorConsent?(): Record<Category, "yes" | "no" | "">;
}

interface Shopify {
  customerPrivacy?: CustomerPrivacy;
  loadFeatures?(features: { name: string; version: string }[], onLoaded: () => void): void;
}

const shopify = () => pageGlobal<Shopify>("Shopify");

/** `method` says whether the category is allowed. It knows the regions in which the shop need not ask. */
export const followShopify = (category: Category, method: Method) => {
  let isRequested: boolean;

  const choice = () => shopify()?.customerPrivacy?.currentVisitorConsent?.()[category];

  /** Returns whether the API was there to read. */
  const read = () => {
    const privacy = shopify()?.customerPrivacy;
    if (privacy) passAnswer(privacy[method](), choice() === "no");
    return privacy;
  };

  listen("visitorConsentCollected", (event) => {
    const isAllowed = (event as CustomEvent).detail?.[`${category}Allowed`];
    // The visitor may have answered another question only, such as that of selling their data.
    passAnswer(isAllowed ?? shopify()?.customerPrivacy?.[method](), choice() !== "");
  });

  retryUntil(() => {
    if (read()) return true;
    const page = shopify();
    if (isRequested || !page?.loadFeatures) return;
    page.loadFeatures([{ name: "consent-tracking-api", version: "0.1" }], () => attempt(read));
    // We go on looking, because the shop's banner may load the API even if our request fails.
    isRequested = true;
  });
};
