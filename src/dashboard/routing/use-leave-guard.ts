import { useLayoutEffect } from "preact/hooks";
import { appHistory } from "./address.ts";
import { cleanPath } from "./routes.ts";

/** Asks before a link, Back or closing the tab drops unsaved work. It stays in memory on every address under `href`. */
export function useLeaveGuard(isUnsaved: boolean, href: string) {
  useLayoutEffect(() => {
    if (!isUnsaved) return;
    return appHistory.block({
      blockerFn({ nextLocation }) {
        const isStaying = `#${cleanPath(nextLocation.pathname)}/`.startsWith(`${href}/`);
        return !isStaying && !confirm("Leave without saving your changes?");
      },
    });
  }, [isUnsaved, href]);
}
