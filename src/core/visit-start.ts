import type { SOURCE_KINDS } from "./events.ts";

export type SourceKind = (typeof SOURCE_KINDS)[number];

/** A visit ends after this long without a page. Analytics tools use the same half hour. */
export const VISIT_GAP_MS = 1_800_000;

/** Facebook adds `fbclid` to every link, paid or not, so that is no sign of a campaign. */
const CAMPAIGN = /[?&](utm_[smc]|gclid|msclkid)/;
/** Not Google's mail or documents. Yahoo, Brave and Google's Android app have "search" in their names. */
const SEARCH = /^(www\.)?google\.|\bsearch\.|searchbox|\b(bing|duckduckgo|baidu|yandex)\./;
const SOCIAL = /\b(facebook|instagram|linkedin|pinterest|reddit|tiktok|youtube|twitter)\.|^(t\.co|x\.com)$/;

/** `referrerHost` is empty if there is no referrer, or if that is the site itself. */
export const kindOfSource = (search: string, referrerHost?: string): SourceKind => {
  if (CAMPAIGN.test(search)) return "campaign";
  if (!referrerHost) return "direct";
  if (SEARCH.test(referrerHost)) return "search";
  return SOCIAL.test(referrerHost) ? "social" : "referral";
};

/** What conditions can ask about the first page of a visit, beyond its kind. */
export interface Landing {
  source?: string;
  medium?: string;
  campaign?: string;
  landing?: string;
}

/** They may be kept in a cookie. */
const MAX_LENGTH = 200;

export const describeLanding = (url: Pick<URL, "search" | "pathname">, referrerHost?: string): Landing => {
  const query = new URLSearchParams(url.search);
  const tag = (name: string) => query.get(`utm_${name}`)?.slice(0, MAX_LENGTH);
  return {
    source: tag("source") || referrerHost || undefined,
    medium: tag("medium"),
    campaign: tag("campaign"),
    landing: url.pathname.slice(0, MAX_LENGTH),
  };
};
