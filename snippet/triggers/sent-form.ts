import { attempt } from "../attempt.ts";
import { watchRequests } from "../page/requests.ts";
import { currentPage } from "../page/routes.ts";
import { whenLeaving } from "../report/enqueue.ts";

// A script cancels `submit` both to turn a form down and to send it by itself. Only what follows tells which.

const POLL_MS = 100;
/** By then a script has shown its complaint, or begun to send. */
const REACTION_MS = 2000;
const REQUEST_WITHIN_MS = 3000;
const MAX_WAIT_MS = 30_000;

/** These hear of an attempt whether or not it succeeds. */
const TRACKERS = /\/\/[^/]*(analytics|segment\.io)|\/(collect|track|api\/event|matomo\.php)\/?(\?|$)|captcha/;
const COMPLAINTS = "[aria-invalid=true],.is-invalid,.error,.has-error,.alert-danger";

const isShown = (element: Element) => !!element.getClientRects().length;

/** Forms often hold an empty or hidden place for their complaint. */
const hasComplaint = (form: Element) =>
  [...form.querySelectorAll(COMPLAINTS)].some(
    (mark) => isShown(mark) && ("value" in mark || mark.textContent?.trim()),
  );

/** Calls back if the form turns out to have been sent. Returns a function that ends the wait. */
export const whenSent = (event: SubmitEvent, onSent: () => void) => {
  const form = event.target as HTMLFormElement;
  const startedAt = performance.now();
  const page = currentPage();
  const isInvalid = form.matches(":invalid");
  const wasShown = isShown(form);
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

  const [takeRequests, endRequests] = watchRequests((url, requestedAt, isScript) => {
    const isTracking = TRACKERS.test(url) || url.endsWith(SETTINGS.endpoint);
    const isInTime = requestedAt >= startedAt && requestedAt < startedAt + REQUEST_WITHIN_MS;
    // JSONP sends a form in the address of a script.
    const hasFields = !isScript || namedFields.some(({ name }) => name && url.includes(`${name}=`));
    if (!isTracking && isInTime && hasFields) hasRequested = true;
  });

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
    endRequests();
    waiting.abort();
  };

  const decide = (isLeaving?: boolean) => {
    if (waiting.signal.aborted) return;
    takeRequests();
    const waited = performance.now() - startedAt;
    const isOver = !hasNewInput && (isDoneWith || page !== currentPage() || (wasShown && !isShown(form)));
    // With nothing to object to and no sign of an objection, the script may have sent it in a way we cannot see.
    const isUnopposed =
      !fields[0] || (!hasReacted && areFilled && (!namedFields[0] || isLeaving || waited > REACTION_MS));
    const isTurnedDown = isInvalid || hasComplaint(form);
    if (!event.defaultPrevented || (!isTurnedDown && (hasRequested || isOver || isUnopposed))) onSent();
    else if (isInvalid || waited > MAX_WAIT_MS) stop();
  };

  const poll = () => {
    attempt(decide);
    if (!waiting.signal.aborted) setTimeout(poll, POLL_MS);
  };
  setTimeout(poll);
  whenLeaving(() => decide(true));
  return stop;
};
