import { currentPage } from "../page/routes.ts";
import { onRefresh } from "../refresh.ts";
import type { Fire } from "../types.ts";

/** Fires once for each page whose URL matches, and when it stops matching. */
export const onUrl = (conds: () => boolean, fire: Fire) => {
  /** The page for which it last fired, while that still matches. */
  let matchedPage: string | false = false;
  onRefresh((revertOnly) => {
    const page = conds() && currentPage();
    // A new match waits for the pass in which the agents decide, so that a goal can credit them.
    if (page === matchedPage || (page && revertOnly)) return;
    matchedPage = page;
    fire(!!page);
  });
};
