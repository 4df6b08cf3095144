import { listen } from "../attempt.ts";
import { query } from "../page/query.ts";
import type { Fire, Target } from "../types.ts";

/** One delegated listener serves present and future elements. */
const onEvent = (type: string, target: Target, fire: Fire) =>
  listen(type, (event) => {
    const path = event.composedPath();
    if (query(target).some((element) => path.includes(element))) fire(true);
  });

export const onClick = (target: Target, fire: Fire) => onEvent("click", target, fire);

export const onSubmit = (target: Target, fire: Fire) => onEvent("submit", target, fire);
