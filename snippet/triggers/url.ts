import { currentPage } from "../page/routes.ts";
import { onRefresh } from "../refresh.ts";
import type { Fire } from "../types.ts";

/** Fires once for each page whose URL matches, and when it stops matching. */
export const onUrl = (conds: () => boolean, fire: Fire) => {
  let matched: string | false = false;
  onRefresh((revertOnly) => {
    const page = conds() && currentPage();
    if (page === matched || (page && revertOnly)) return;
    matched = page;
    fire(!!page);
  });
};
