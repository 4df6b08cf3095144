import { normalizeUrl } from "../core/conditions/operators.ts";
import { toTree } from "../core/conditions/parse.ts";
import { type Comparison, comparisonsIn } from "../core/conditions/tree.ts";
import type { ChangeSet } from "../project/schema/agent.ts";
import type { Program } from "./program.ts";

const ANY_SITE = "https://site.invalid";

const addressesIn = ({ source, operator, expected }: Comparison): URL[] =>
  ["url", "urlWithoutQuery", "path"].includes(source) && (operator === "isUrl" || operator === "isUrlIn")
    ? [expected].flat().map((address) => new URL(`${address}`, ANY_SITE))
    : [];

/**
 * For a redirect from `/?p=12` or `/#/old` to `/`: the names of the parameters, and "#" for the hash, by which the
 * conditions tell the original from the destination. Kept, they would lead to the original again. A parameter in
 * conditions that do not name the destination's path, such as a campaign's, is the visitor's and is kept.
 */
export function testedParts(
  program: Program,
  changeSet: ChangeSet,
  destination: string,
): string[] | undefined {
  const comparisons = comparisonsIn(toTree(changeSet.conds, program.vocabulary));
  const { pathname } = new URL(destination, ANY_SITE);
  const addresses = comparisons
    .flatMap(addressesIn)
    .filter((url) => normalizeUrl(url.pathname) === normalizeUrl(pathname));
  const parts = addresses.flatMap((url) => [...url.searchParams.keys(), ...(url.hash ? ["#"] : [])]);
  for (const { source, key, operator, expected } of comparisons) {
    const isHash =
      source === "hash" || (source === "url" && operator !== "isUrl" && `${expected}`.includes("#"));
    if (isHash && (addresses.length || pathname === "/")) parts.push("#");
    if (!addresses.length) continue;
    if (source === "query" && key) parts.push(key);
    if (source === "search" && typeof expected === "string")
      parts.push(...new URLSearchParams(expected).keys());
  }
  return parts.length ? [...new Set(parts)] : undefined;
}
