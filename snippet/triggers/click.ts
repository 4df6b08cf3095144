import { listen } from "../attempt.ts";
import { query } from "../page/query.ts";
import type { Fire, Target } from "../types.ts";

const MIDDLE_BUTTON = 1;

/** One delegated listener serves present and future elements. */
export const onClick = (target: Target, fire: Fire) => {
  let firedAt: number;
  const check = (event: Event) => {
    const path = event.composedPath();
    // A label passes its click on to its field, as a second event of the same time.
    if (WITH.amounts && event.timeStamp === firedAt && event.isTrusted) return;
    if (!query(target).some((element) => path.includes(element))) return;
    if (WITH.amounts) firedAt = event.timeStamp;
    fire(true);
  };
  listen("click", check);
  // Opening a link in a new tab with the middle button is no `click`. https://w3c.github.io/uievents/#event-type-auxclick
  listen("auxclick", (event) => {
    if (
      (event as MouseEvent).button === MIDDLE_BUTTON &&
      event.composedPath().some((node) => (node as HTMLAnchorElement).href)
    )
      check(event);
  });
};
