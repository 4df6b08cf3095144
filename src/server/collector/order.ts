import { createHash } from "node:crypto";
import { isId } from "../../core/identifiers.ts";
import { isBlank } from "../../results/amounts/read-value.ts";

/**
 * An order's id as it is stored, or "" for none. One sender may give 1001 and another "1001". What a template prints
 * for a missing id must be none, or all of a visitor's orders would count as one.
 */
export function readOrder(order: unknown): string {
  if (typeof order === "number") return String(order);
  if (typeof order !== "string" || isBlank(order)) return "";
  const text = order.trim();
  if (isId(text)) return text;
  // It is too long or too odd to store, and cutting it could make two orders one.
  return `#${createHash("sha256").update(text).digest("hex").slice(0, 32)}`;
}
