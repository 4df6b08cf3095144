import { attempt, listen } from "../attempt.ts";
import { beforeSubmitCall } from "../page/forms.ts";
import { query } from "../page/query.ts";
import type { Fire, Target } from "../types.ts";
import { whenSent } from "./sent-form.ts";

/** Fires when a form has been sent: by the browser, by `form.submit()`, or by the page's own script. */
export const onSubmit = (target: Target, fire: Fire) => {
  /** Ends the wait for the latest attempt, so that one sending fires once. */
  let stopWaiting: (() => void) | undefined;
  let hasJustFired: boolean;
  const isMatch = (form: Node) => query(target).some((element) => element.contains(form));
  const sent = () => {
    stopWaiting?.();
    if (hasJustFired) return;
    hasJustFired = true;
    setTimeout(() => {
      hasJustFired = false;
    });
    fire(true);
  };
  const onEvent = (event: Event) =>
    attempt(() => {
      if (!isMatch(event.target as Node)) return;
      stopWaiting?.();
      stopWaiting = whenSent(event as SubmitEvent, sent);
    });

  listen("submit", onEvent);
  beforeSubmitCall((form) => isMatch(form) && sent());
  if (!(WITH.shadow && target[2])) return;
  // `submit` does not leave a shadow root. What leads up to it does.
  for (const type of ["click", "keydown"])
    listen(type, () => {
      for (const form of query(target)) form.getRootNode().addEventListener("submit", onEvent, true);
    });
};
