/** Codes of agents, choices, goals and view states, and both halves of a trait. */
export const IDENTIFIER = /^[A-Za-z0-9_-]{1,100}$/;

export const IDENTIFIER_RULE = "1 to 100 letters, digits, dashes or underscores";

/** Codes pasted from documents come with stray spaces and typographic hyphens. */
export const cleanCode = (code: string): string =>
  code
    .replace(/[\u200b\ufeff]/g, "")
    .trim()
    .replace(/[\u2010-\u2015\u2212]/g, "-");

/** Visitor and event ids. A lone surrogate would not survive storage as UTF-8. */
export const isId = (value: unknown): value is string =>
  typeof value === "string" && /^[^\p{Cc}\p{Cs}]{1,200}$/u.test(value);
