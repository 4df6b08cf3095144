/**
 * An Android user agent names the phone, and some models end in "bot". Crawlers that pose as Android
 * give themselves away otherwise: with "compatible", a web address or Google's suffix.
 */
export const isBot = (userAgent: string): boolean =>
  /^(?!.*android).*bot\b|compatible|https?:|crawl|spider|lighthouse|facebookext|-google|preview/i.test(
    userAgent,
  );
