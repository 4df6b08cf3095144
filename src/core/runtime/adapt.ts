import { assign, isCovered } from "../assign.ts";
import type { Visit } from "../conditions/visit.ts";

/** The choice that learned weights give, or `undefined` for a visitor who is held back. */
export type Adapt = (id: string, visit: Visit) => number | undefined;

/** `limits` are by segment trait, with "" for everyone else. */
export const adapt =
  (salt: string, holdback: number, limits: Record<string, number[]>): Adapt =>
  (id, { traits }) =>
    isCovered(id, `${salt}:holdback`, holdback)
      ? undefined
      : assign(id, salt, limits[traits.find((trait) => limits[trait]) ?? ""] as number[]);
