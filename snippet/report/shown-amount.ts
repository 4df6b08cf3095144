import { attempt } from "../attempt.ts";
import { isLoading } from "../page/observer.ts";
import { query } from "../page/query.ts";
import type { Target } from "../types.ts";
import { whenLeaving } from "./enqueue.ts";

const POLL_MS = 100;
/** Thank-you pages often fetch the order after they load. */
const MAX_POLLS = 50;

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

/** Calls back once, with the amount that the page shows, or with what it has when the time is up or it is left. */
export const whenAmountIsShown = (target: Target, onRead: (printed: string) => void) => {
  let isDone: boolean;
  const finish = () => {
    if (isDone) return;
    isDone = true;
    onRead(printedIn(target));
  };
  const look = (polls: number) => {
    // While the page loads, the element may have only its first digits. Zero is a usual placeholder.
    const isShown = !isLoading() && /[1-9]/.test(printedIn(target));
    if (isShown || polls >= MAX_POLLS) finish();
    else setTimeout(() => attempt(() => look(isLoading() ? 0 : polls + 1)), POLL_MS);
  };
  look(0);
  whenLeaving(finish);
};
