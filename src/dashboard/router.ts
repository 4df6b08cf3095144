import { useEffect, useState } from "preact/hooks";

/** The routes under which unsaved work stays in memory. */
let unsavedUnder: string | undefined;

addEventListener("beforeunload", (event) => unsavedUnder && event.preventDefault());

export function useLeaveGuard(isUnsaved: boolean, route: string) {
  useEffect(() => {
    unsavedUnder = isUnsaved ? `#${route}/` : undefined;
    return () => {
      unsavedUnder = undefined;
    };
  }, [isUnsaved, route]);
}

export function go(route: string) {
  unsavedUnder = undefined;
  location.hash = route;
}

/** The parts of the address after "#/". */
export function useRoute(): string[] {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const follow = ({ oldURL }: HashChangeEvent) => {
      const isLeaving = unsavedUnder && !`${location.hash}/`.startsWith(unsavedUnder);
      if (isLeaving && !confirm("Leave without saving your changes?")) history.replaceState(null, "", oldURL);
      else setHash(location.hash);
    };
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, []);
  // Codes are all that routes hold, and they go into the API's paths.
  return hash
    .split("/")
    .slice(1)
    .map((part) => part.replace(/[^\w-]/g, ""));
}
