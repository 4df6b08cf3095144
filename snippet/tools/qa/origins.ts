/**
 * In `dev` and `regress` the site runs at another address than its conditions name. This gives a part of
 * the page's URL as it is, and as it would be at each of the project's own origins.
 */
export const atEachOrigin = (part: "url" | "urlWithoutQuery" | "host" | "hostname", origins: string[]) =>
  [location.origin, ...origins].map((origin) => {
    const url = new URL(origin + location.pathname + location.search + location.hash);
    return part === "url" ? url.href : part === "urlWithoutQuery" ? url.origin + url.pathname : url[part];
  });
