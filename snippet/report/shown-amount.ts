import { attempt } from "../attempt.ts";
import { isLoading } from "../page/observer.ts";
import { query } from "../page/query.ts";
import { pageView } from "../refresh.ts";
import type { Target } from "../types.ts";
import { whenLeaving } from "./enqueue.ts";

const POLL_MS = 100;
/** Thank-you pages often fetch the order after they load. */
const MAX_POLLS = 50;
const STALE_POLLS = 10;

/** Raised cents, as in `19<sup>99</sup>`, must not run into the digits before them. */
const textOf = (node: Node): string =>
  node instanceof Text
    ? node.data
    : [...node.childNodes]
        .map(textOf)
        .reduce((left, right) => left + (/\d$/.test(left) && /^\d/.test(right) ? " " : "") + right, "");

/** Matches that differ give a text with several amounts, which nobody will take for one. */
const printedIn = (target: Target) => {
  const texts = query(target).map((element) => {
    const { value, content } = element as HTMLInputElement & HTMLMetaElement;
    return `${value || content || textOf(element)}`.replace(/\s+/g, " ").trim();
  });
  return [...new Set(texts)].filter(Boolean).join(" | ");
};

/**
 * Calls back once, with the amount that the page shows, or with what it has when the time is up or it is left.
 * `mayBeStale` is for a route that the app may not have rendered yet, so that the amount is still the cart's.
 */
export const whenAmountIsShown = (target: Target, mayBeStale: boolean, onRead: (printed: string) => void) => {
  const view = pageView;
  const first = printedIn(target);
  let printed = first;
  let isDone: boolean;
  const finish = () => {
    if (isDone) return;
    isDone = true;
    onRead(view === pageView ? printedIn(target) : printed);
  };
  const look = (polls: number) => {
    if (view !== pageView) return finish();
    printed = printedIn(target);
    const isSettled = !mayBeStale || printed !== first || polls >= STALE_POLLS;
    // While the page loads, the element may have only its first digits. Zero is a usual placeholder.
    const isShown = !isLoading() && isSettled && /[1-9]/.test(printed);
    if (isShown || polls >= MAX_POLLS) finish();
    else setTimeout(() => attempt(() => look(isLoading() ? 0 : polls + 1)), POLL_MS);
  };
  look(0);
  whenLeaving(finish);
};
