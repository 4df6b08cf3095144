import { listen } from "../attempt.ts";
import { pageGlobal } from "../page-global.ts";
import { passAnswer } from "./answer.ts";

// https://www.cookiebot.com/en/developer/

interface Cookiebot {
  consent?: Record<string, boolean>;
  hasResponse?: boolean;
}

const EVENTS = ["CookiebotOnConsentReady", "CookiebotOnAccept", "CookiebotOnDecline"];

export const followCookiebot = (category: string) => {
  const read = () => {
    // Until the script has run, this global is its element, whose id is "Cookiebot".
    const cookiebot = pageGlobal<Cookiebot>("Cookiebot");
    if (cookiebot?.consent) passAnswer(cookiebot.consent[category] === true, cookiebot.hasResponse);
  };
  for (const type of EVENTS) listen(type, read);
  read();
};
