import { pageGlobal } from "../page-global.ts";

/** Whether the last answer that we passed on from this page was a yes. */
export let hasAgreed: boolean | undefined;

/**
 * Tells the script what a platform says. Until the visitor answers, a platform says "not allowed" just as it
 * does after a refusal. A refusal erases the visitor's id, so that is passed on only if the visitor is known
 * to have answered, or if it takes back a yes.
 */
export const passAnswer = (isAllowed: boolean, hasAnswered?: unknown) => {
  if (!(isAllowed || hasAnswered || hasAgreed)) return;
  hasAgreed = isAllowed;
  pageGlobal<object[]>(SETTINGS.global)?.push({ consent: isAllowed });
};
