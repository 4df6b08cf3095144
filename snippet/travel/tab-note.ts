import { attempt } from "../attempt.ts";
import { toJson } from "../to-json.ts";
import { isAllowed } from "../visitor/tracking.ts";

// A note from one page to the next of the same tab, which removes it. Until there is consent nothing may be put in
// storage, so it then goes in the window's name, which lasts only as long as the tab.
// https://html.spec.whatwg.org/multipage/nav-history-apis.html#dom-name

const KEY = "waxwing_redirect";
const IN_NAME = /waxwing_redirect=(.*)/;

export const leaveNote = (note: object) => {
  const isStored =
    isAllowed() &&
    attempt(() => {
      sessionStorage.setItem(KEY, toJson(note));
      return true;
    });
  if (!isStored) window.name = `${window.name.replace(IN_NAME, "")}${KEY}=${toJson(note)}`;
};

export const takeNote = (): unknown => {
  const named = IN_NAME.exec(window.name)?.[1];
  if (named) window.name = window.name.replace(IN_NAME, "");
  const stored = attempt(() => {
    const text = sessionStorage.getItem(KEY);
    if (text) sessionStorage.removeItem(KEY);
    return text;
  });
  return attempt(() => JSON.parse((named ?? stored) as string));
};
