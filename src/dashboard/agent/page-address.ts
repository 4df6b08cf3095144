// What makes an address one page and not another.

/** These say where a visitor came from, not where they are. */
const TRACKING = /^(utm_|waxwing-|mc_|_g[al]$|(g|d|fb|ms|tt|tw)clk?id$|[gw]braid$|gad_|srsltid$|ref$)/i;

/** A hash router's path. Any other fragment only scrolls the page. */
const ROUTE = /^#!?\/[^?]*/;

function partsOf(address: string) {
  const url = new URL(address);
  const query = [...new Map(url.searchParams)].filter(
    ([name, value]) => value && /^[\w.-]+$/.test(name) && !TRACKING.test(name),
  );
  // A router takes "#/" and no fragment for the same page.
  const route = ROUTE.exec(url.hash)?.[0].replace(/^#!?\/$/, "") ?? "";
  return { url, query: query.sort(), route };
}

/** Such as "/product?id=5". */
export function pageName(address: string) {
  const { url, query, route } = partsOf(address);
  return url.pathname + (query.length ? `?${new URLSearchParams(query)}` : "") + route;
}

export const pageAddress = (address: string) => new URL(address).origin + pageName(address);

/** URL conditions that hold on this page. */
export function pageConditions(address: string): unknown[] {
  const { url, query, route } = partsOf(address);
  return [
    ["${v.loc.qx}", "is", url.origin + url.pathname],
    ...query.map(([name, value]) => [`\${v.query.${name}}`, "is", value]),
    ...(route ? [["or", ["${v.loc.hash}", "is", route], ["${v.loc.hash}", "starts", `${route}?`]]] : []),
  ];
}
