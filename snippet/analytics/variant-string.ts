import { hash32 } from "../../src/core/hash32.ts";

// With "waxwing" and two dashes, these make the 100 characters at which Google Analytics cuts a parameter off.
// https://support.google.com/analytics/answer/9267744
const MAX_AGENT_LENGTH = 60;
const MAX_CHOICE_LENGTH = 31;
/** An underscore, and 32 bits in base 36. */
const HASH_LENGTH = 8;

/** Dashes part the three fields, so a code's own become underscores. Long codes that start alike stay apart. */
const fieldOf = (code: string, maxLength: number) => {
  const field = code.replace(/-/g, "_");
  if (field.length <= maxLength) return field;
  return `${field.slice(0, maxLength - HASH_LENGTH)}_${hash32(code).toString(36)}`;
};

/** Tool, experiment and variant. https://developers.google.com/analytics/devguides/collection/ga4/integration */
export const variantString = (agent: string, choice: string) =>
  `waxwing-${fieldOf(agent, MAX_AGENT_LENGTH)}-${fieldOf(choice, MAX_CHOICE_LENGTH)}`;
