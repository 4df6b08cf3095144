import { lexer } from "css-tree";
import type { Cursor } from "../files/cursor.ts";

/** What a value copied from a style sheet may end in: "!important", ";" or both. */
const DECLARATION_ENDING = /\s*(!\s*important)?\s*;?\s*$/i;

/** One declaration as `setProperty` takes it: `fontSize: 18` becomes `font-size: 18px`. */
export function toDeclaration(key: string, written: string | number): [name: string, value: string] {
  const name = key.trim().startsWith("--") ? key.trim() : key.trim().replace(/[A-Z]/g, "-$&").toLowerCase();
  const value = String(written).replace(DECLARATION_ENDING, "").trim();
  const needsUnit = typeof written === "number" && !fits(name, value) && fits(name, `${value}px`);
  return [name, needsUnit ? `${value}px` : value];
}

const fits = (name: string, value: string) => !lexer.matchProperty(name, value).error;

/** Browsers drop a wrong declaration in silence. These are warnings, as CSS grows faster than our list. */
export function checkStyle(style: Cursor) {
  for (const [key, field] of style.entries) {
    if (typeof field.value !== "string" && typeof field.value !== "number") continue;
    const [name, value] = toDeclaration(key, field.value);
    if (name.startsWith("-") || value.includes("var(") || fits(name, value)) continue;
    field.warn(`Browsers are likely to ignore "${name}: ${value}".`);
  }
}
