import { attempt, listen } from "../attempt.ts";
import { pageGlobal } from "../page-global.ts";
import { readCookie } from "../visitor/storage.ts";
import { passAnswer } from "./answer.ts";

// https://developer.onetrust.com/onetrust/docs/javascript-events-guide

interface OneTrust {
  IsAlertBoxClosed?(): boolean;
}

/** The cookie is there before the library is, which may not have loaded yet. */
const isBannerClosed = () =>
  attempt(() => pageGlobal<OneTrust>("OneTrust")?.IsAlertBoxClosed?.()) ??
  readCookie("OptanonAlertBoxClosed");

/** The cookie has a part such as `groups=C0001:1,C0002:0`. */
const isStoredAsActive = (group: string) =>
  readCookie("OptanonConsent")?.split(/[=,&]/).includes(`${group}:1`);

export const followOneTrust = (group: string) => {
  /** `active` is a list of the active groups, or text such as ",C0001,C0002,". */
  const read = (active: unknown, hasAnswered?: boolean) => {
    const groups = `${active ?? pageGlobal("OnetrustActiveGroups") ?? ""}`.split(",").filter(Boolean);
    // The necessary group is always active, so an empty list means that nothing has been read yet.
    if (!groups.length) return;
    // OneTrust also announces its defaults, which are no answer while the banner is open or a yes is stored.
    passAnswer(groups.includes(group), hasAnswered || (isBannerClosed() && !isStoredAsActive(group)));
  };
  listen("OneTrustGroupsUpdated", (event) => read((event as CustomEvent).detail));
  // Raised only for the visitor's own choice.
  listen("OTConsentApplied", () => read(undefined, true));
  read(undefined);
};
