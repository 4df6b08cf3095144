import { pageGlobal } from "../page-global.ts";
import type { Send } from "./exposures.ts";

/**
 * Matomo's A/B Testing plugin reads events of the category "abtesting", and without the plugin they show as
 * plain events. It allows no spaces in names, so it gets codes. https://developer.matomo.org/guides/ab-tests/server
 */
export const connectMatomo = (global: string): Send | undefined => {
  // We do not start the queue ourselves: a page that then says `var _paq = []` would lose what we put in it.
  const queue = pageGlobal<unknown[]>(global);
  if (!queue?.push) return;
  return (agent, choice) => queue.push(["trackEvent", "abtesting", agent, choice]);
};
