import { attempt } from "../attempt.ts";
import { pageGlobal } from "../page-global.ts";
import { retryUntil } from "../retry-until.ts";
import { passAnswer } from "./answer.ts";

// https://github.com/InteractiveAdvertisingBureau/GDPR-Transparency-and-Consent-Framework/blob/master/TCFv2/IAB%20Tech%20Lab%20-%20CMP%20API%20v2.md

interface Purposes {
  consents?: Record<number, boolean>;
}

interface TcData {
  gdprApplies?: boolean;
  eventStatus?: string;
  tcString?: string;
  purpose?: Purposes;
  publisher?: Purposes;
}

type TcfApi = (command: string, version: 2, listener: (data: TcData, isOk: boolean) => void) => void;

/** Follows any platform that implements the IAB's Transparency and Consent Framework. */
export const followTcf = (purposes: number[]) => {
  const read = ({ gdprApplies, eventStatus, tcString, purpose, publisher }: TcData) => {
    if (gdprApplies === false) return passAnswer(true);
    // While the dialog is open ("cmpuishown"), the data holds its defaults or an answer that is being changed.
    const isStored = eventStatus === "tcloaded" && tcString !== "";
    if (!isStored && eventStatus !== "useractioncomplete") return;
    // A platform asks for the site's own purposes either together with the vendors' or apart from them.
    const isAllowed = purposes.every((id) => purpose?.consents?.[id] || publisher?.consents?.[id]);
    passAnswer(isAllowed, true);
  };

  retryUntil(() => {
    const api = pageGlobal<TcfApi>("__tcfapi");
    // A stub keeps the call, and the platform answers it once it has loaded.
    api?.("addEventListener", 2, (data, isOk) => {
      if (isOk) attempt(() => read(data));
    });
    return api;
  });
};
