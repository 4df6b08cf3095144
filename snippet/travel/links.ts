import { attempt, listen } from "../attempt.ts";
import { beforeSubmitCall } from "../page/forms.ts";
import { outbox } from "../report/enqueue.ts";
import { ID_COOKIE } from "../visitor/state.ts";
import { readCookie } from "../visitor/storage.ts";
import { isAllowed } from "../visitor/tracking.ts";
import { withoutTraveller, withTraveller } from "./address.ts";
import { isLinked, isOwnHost, sharesCookies } from "./domains.ts";
import { pack } from "./traveller.ts";

/** Cookies that the hosts share are enough, unless they are refused or events are stuck on this origin. */
const needsCarrying = ({ origin, protocol, hostname }: URL) => {
  if (origin === location.origin || !/^http/.test(protocol)) return false;
  return sharesCookies(hostname) ? !readCookie(ID_COOKIE) || outbox._isFailing?.() : isLinked(hostname);
};

/** Marks a link or form to this site whose server then redirects to a linked domain. */
const LEADS_ON = "data-waxwing-link";
/** Analytics code cancels a click, reports it, and then opens the link's address itself. */
const CANCELLED_CLICK_MS = 2000;

const withVisitor = (href: string, isWanted: (url: URL) => boolean | undefined) =>
  attempt(() => {
    const url = new URL(href, document.baseURI);
    // A preview's selections must not become real ones on a domain that knows nothing of the preview.
    return isWanted(url) && !WITH.qa && isAllowed() && withTraveller(url.href, pack());
  }) || href;

const isOwn = (url: URL) => isOwnHost(url.hostname);

/** Only for as long as it is being followed, so that a link that is copied carries nobody. */
const carryBy = (element: Element, name: string, event?: Event) => {
  const original = element.getAttribute(name);
  if (!original || original !== withoutTraveller(original)) return;
  const linked = withVisitor(original, element.hasAttribute(LEADS_ON) ? isOwn : needsCarrying);
  if (linked === original) return;
  element.setAttribute(name, linked);
  const restore = () => {
    // The page's own tools may have added to it meanwhile.
    const current = element.getAttribute(name) ?? "";
    element.setAttribute(name, current === linked ? original : withoutTraveller(current));
  };
  setTimeout(() => (event?.defaultPrevented ? setTimeout(restore, CANCELLED_CLICK_MS) : restore()));
};

const onClick = (event: Event) => {
  const anchor = event.composedPath().find((node) => (node as Element).matches?.("a[href],area[href]"));
  if (anchor) carryBy(anchor as Element, "href", event);
};

const onSubmit = (event: Event) => {
  const { target, submitter } = event as SubmitEvent;
  carryBy(target as Element, "action");
  if (submitter) carryBy(submitter, "formaction");
};

/** Carries the visitor along links and forms. Returns the function that does so for an address that a script opens. */
export const followLinks = () => {
  for (const [type, listener] of Object.entries({ click: onClick, auxclick: onClick, submit: onSubmit })) {
    // Before the page's handlers, which may stop the event, and after them, as they may set the address.
    listen(type, listener);
    addEventListener(type, (event) => attempt(() => listener(event)));
  }
  beforeSubmitCall((form) => carryBy(form, "action"));
  return (href: string) => withVisitor(href, isOwn);
};
