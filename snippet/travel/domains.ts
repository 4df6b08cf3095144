const isUnder = (host: string, domain: string) => `.${host}`.endsWith(`.${domain}`);

/** Whether this page and that host have the same cookies. Ports and schemes do not part them. */
export const sharesCookies = (host: string) =>
  host === location.hostname ||
  (WITH.cookieDomain && [host, location.hostname].every((name) => isUnder(name, SETTINGS.cookieDomain)));

export const isLinked = (host: string) =>
  WITH.links && SETTINGS.linkDomains.some((domain) => isUnder(host, domain));

export const isOwnHost = (host: string) => sharesCookies(host) || isLinked(host);
