import type { Fire } from "../types.ts";

/** On another page, the same selector may be another button. */
export const onlyWhere =
  (isOnPage: () => boolean, fire: Fire): Fire =>
  (active) => {
    if (isOnPage()) fire(active);
  };
