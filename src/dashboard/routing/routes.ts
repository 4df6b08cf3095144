import { inject, parse, type RouteParams } from "regexparam";

/** The first pattern that fits the start of the path wins. */
const PATTERNS = {
  agent: "/agents/:code/:tab?",
  agents: "/agents",
  flag: "/flags/:key",
  flags: "/flags",
  goals: "/goals",
  data: "/data",
  install: "/install",
  publish: "/publish/:channel",
} as const;

export type RouteName = keyof typeof PATTERNS;

export type ParamsOf<Name extends RouteName> = RouteParams<(typeof PATTERNS)[Name]>;

export interface Route<Name extends RouteName = RouteName> {
  name: Name;
  params: ParamsOf<Name>;
}

/** Codes are all that a path holds. They go into the API's paths, so nothing else may get through. */
export const cleanPath = (pathname: string) => pathname.replace(/[^\w/-]/g, "");

export function matchRoute(pathname: string): Route | undefined {
  const path = cleanPath(pathname);
  if (!path.includes("/") || path === "/") return { name: "agents", params: {} };
  for (const name of Object.keys(PATTERNS) as RouteName[]) {
    const { keys, pattern } = parse(PATTERNS[name], true);
    const match = pattern.exec(path);
    if (match) return { name, params: Object.fromEntries(keys.map((key, index) => [key, match[index + 1]])) };
  }
  return undefined;
}

/**
 * The `href` of a page.
 *
 * @example
 * hrefOf("agent", { code: "a-hero", tab: "results" }); // "#/agents/a-hero/results"
 */
export function hrefOf<Name extends RouteName>(
  name: Name,
  ...[params]: keyof ParamsOf<Name> extends never ? [] : [ParamsOf<Name>]
) {
  return `#${inject<string>(PATTERNS[name], params ?? {})}`;
}
