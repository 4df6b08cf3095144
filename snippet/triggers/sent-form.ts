import { attempt } from "../attempt.ts";
import { currentPage } from "../page/routes.ts";
import { whenLeaving } from "../report/enqueue.ts";

// A script cancels `submit` both to turn a form down and to send it by itself. Only what follows tells which.

const POLL_MS = 100;
/** By then a script has shown its complaint, or begun to send. */
const REACTION_MS = 500;
const REQUEST_WITHIN_MS = 3000;
const MAX_WAIT_MS = 30_000;

/** These hear of an attempt whether or not it succeeds. */
const TRACKERS = /\/collect\b|analytics|\/track\b|captcha/;
const COMPLAINTS = "[aria-invalid=true],.is-invalid";

/** Calls back if the form turns out to have been sent. Returns a function that ends the wait. */
export const whenSent = (event: SubmitEvent, onSent: () => void) => {
  const form = event.target as HTMLFormElement;
  const startedAt = performance.now();
  const page = currentPage();
  const isInvalid = form.matches(":invalid");
  const isShown = () => !!form.getClientRects().length;
  const wasShown = isShown();
  const fields = [...form.querySelectorAll<HTMLInputElement>("input,textarea,select")];
  const namedFields = fields.filter(({ name, id }) => name || id);
  const areFilled = namedFields.every(({ value }) => value);
  let hasReacted: boolean;
  let hasRequested: boolean;
  /** The page's script has reset the form, or led on to another page. */
  let isDoneWith: boolean;
  /** What happens after the visitor's next input may be the result of that. */
  let hasNewInput: boolean;

  const changes = new MutationObserver(() => {
    hasReacted = true;
    changes.disconnect();
  });
  changes.observe(form.getRootNode(), {
    subtree: true,
    childList: true,
    attributes: true,
    characterData: true,
  });

  const noteRequests = (entries: PerformanceEntryList) => {
    for (const { initiatorType, name, startTime } of entries as PerformanceResourceTiming[]) {
      const isTracking = TRACKERS.test(name) || name.endsWith(SETTINGS.endpoint);
      const isInTime = startTime >= startedAt && startTime < startedAt + REQUEST_WITHIN_MS;
      if (/fetch|xml/.test(initiatorType) && !isTracking && isInTime) hasRequested = true;
    }
  };
  const requests = new PerformanceObserver((list) => noteRequests(list.getEntries()));
  requests.observe({ type: "resource" });

  const waiting = new AbortController();
  const on = (target: EventTarget | undefined, type: string, listener: (event: Event) => void) =>
    target?.addEventListener?.(type, listener, { capture: true, signal: waiting.signal });
  on(form, "reset", () => {
    isDoneWith = true;
  });
  // A browser has no such event for an address that the visitor types.
  on((window as { navigation?: EventTarget }).navigation, "navigate", (navigate) => {
    if (!(navigate as NavigateEvent).destination.sameDocument) isDoneWith = true;
  });
  for (const type of ["pointerdown", "keydown"])
    on(window, type, () => {
      hasNewInput = true;
    });

  const stop = () => {
    changes.disconnect();
    requests.disconnect();
    waiting.abort();
  };

  const decide = () => {
    if (waiting.signal.aborted) return;
    noteRequests(requests.takeRecords());
    const waited = performance.now() - startedAt;
    const isOver = !hasNewInput && (isDoneWith || page !== currentPage() || (wasShown && !isShown()));
    // With nothing to object to and no sign of an objection, the script may have sent it in a way we cannot see.
    const isUnopposed = !fields[0] || (!hasReacted && areFilled && (!namedFields[0] || waited > REACTION_MS));
    const isTurnedDown = isInvalid || form.querySelector(COMPLAINTS);
    if (!event.defaultPrevented || (!isTurnedDown && (hasRequested || isOver || isUnopposed))) onSent();
    else if (isInvalid || waited > MAX_WAIT_MS) stop();
  };

  const poll = () => {
    attempt(decide);
    if (!waiting.signal.aborted) setTimeout(poll, POLL_MS);
  };
  setTimeout(poll);
  whenLeaving(decide);
  return stop;
};
