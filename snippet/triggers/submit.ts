import { attempt, listen } from "../attempt.ts";
import { beforeSubmitCall } from "../page/forms.ts";
import { query } from "../page/query.ts";
import type { Fire, Target } from "../types.ts";
import { whenSent } from "./sent-form.ts";

/** Fires when a form has been sent: by the browser, by `form.submit()`, or by the page's own script. */
export const onSubmit = (target: Target, fire: Fire) => {
  /** Ends the wait for the latest attempt, so that one sending fires once. */
  let stopWaiting: (() => void) | undefined;
  /** The form that has fired since the visitor's last input. Having fetched a token, its script may submit it again. */
  let counted: Node | undefined;
  const isMatch = (form: Node) => query(target).some((element) => element.contains(form));
  const onSent = (form: Node, isByBrowser: boolean) => {
    stopWaiting?.();
    if (form === counted && isByBrowser) return;
    counted = form;
    // The page stays only if the form has a target, and may then send it any number of times.
    if (isByBrowser) setTimeout(forgetCounted);
    fire(true);
  };
  const forgetCounted = () => {
    counted = undefined;
  };
  const onEvent = (event: Event) =>
    attempt(() => {
      const form = event.target as Node;
      if (!isMatch(form)) return;
      stopWaiting?.();
      stopWaiting = whenSent(event as SubmitEvent, () => onSent(form, !event.defaultPrevented));
    });

  listen("submit", onEvent);
  beforeSubmitCall((form) => isMatch(form) && onSent(form, true));
  for (const type of ["pointerdown", "keydown"]) listen(type, forgetCounted);
  if (!(WITH.shadow && target[2])) return;
  // `submit` does not leave a shadow root. What leads up to it does.
  for (const type of ["click", "keydown"])
    listen(type, () => {
      for (const form of query(target)) form.getRootNode().addEventListener("submit", onEvent, true);
    });
};
