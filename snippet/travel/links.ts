import { attempt, listen } from "../attempt.ts";
import { beforeSubmitCall } from "../page/forms.ts";
import { outbox } from "../report/enqueue.ts";
import { ID_COOKIE } from "../visitor/state.ts";
import { readCookie } from "../visitor/storage.ts";
import { isAllowed } from "../visitor/tracking.ts";
import { withoutTraveller, withTraveller } from "./address.ts";
import { isLinked, sharesCookies } from "./domains.ts";
import { pack } from "./traveller.ts";

/** Cookies that the hosts share are enough, unless they are refused or events are stuck on this origin. */
const needsCarrying = ({ origin, protocol, hostname }: URL) => {
  if (origin === location.origin || !/^http/.test(protocol)) return false;
  return sharesCookies(hostname) ? !readCookie(ID_COOKIE) || outbox._isFailing?.() : isLinked(hostname);
};

/** The address with the visitor in it, if it leads to a linked domain. */
const link = (href: string, keepsNoQuery?: boolean) =>
  attempt(() => {
    const url = new URL(href, document.baseURI);
    // A preview's selections must not become real ones on a domain that knows nothing of the preview.
    return needsCarrying(url) && !WITH.qa && isAllowed() && withTraveller(url.href, pack(), keepsNoQuery);
  }) || href;

/** Only for as long as the browser needs to read it, so that a link that is copied carries nobody. */
const carryBy = (element: Element, name: string, keepsNoQuery?: boolean) => {
  const original = element.getAttribute(name);
  if (!original || original !== withoutTraveller(original)) return;
  const linked = link(original, keepsNoQuery);
  if (linked === original) return;
  element.setAttribute(name, linked);
  setTimeout(() => {
    // The page's own tools may have added to it meanwhile.
    const current = element.getAttribute(name) ?? "";
    element.setAttribute(name, current === linked ? original : withoutTraveller(current));
  });
};

const carryByForm = (form: Element, button?: Element | null) => {
  const method = button?.getAttribute("formmethod") ?? form.getAttribute("method");
  const isGet = !/post/i.test(`${method}`);
  carryBy(form, "action", isGet);
  if (button) carryBy(button, "formaction", isGet);
};

/** Carries the visitor along links and forms. Returns the function that does so for an address that a script opens. */
export const followLinks = () => {
  for (const type of ["click", "auxclick"])
    listen(type, (event) => {
      const anchor = event.composedPath().find((node) => (node as Element).matches?.("a[href],area[href]"));
      if (anchor) carryBy(anchor as Element, "href");
    });
  listen("submit", (event) => carryByForm(event.target as Element, (event as SubmitEvent).submitter));
  beforeSubmitCall(carryByForm);
  return (href: string) => link(href);
};
