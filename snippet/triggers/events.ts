import { listen } from "../attempt.ts";
import { query } from "../page/query.ts";
import type { Fire, Target } from "../types.ts";

/** One delegated listener serves present and future elements. */
export const onEvent = (type: "click" | "submit", target: Target, fire: Fire) =>
  listen(type, (event) => {
    const path = event.composedPath();
    if (query(target).some((element) => path.includes(element))) fire(true);
  });
