import { IDENTIFIER, isId } from "../../core/identifiers.ts";
import { Refusal } from "./rejection.ts";

/** An object from a request's body, with nothing checked yet. */
export type Fields = Record<string, unknown>;

export function readObject(value: unknown, what: string): Fields {
  if (!value || typeof value !== "object" || Array.isArray(value))
    throw new Refusal("malformed", `${what} must be an object`);
  return value as Fields;
}

export function readList(value: unknown, field: string, maxLength: number): unknown[] {
  if (!Array.isArray(value) || value.length > maxLength)
    throw new Refusal("malformed", `"${field}" must be a list of at most ${maxLength}`);
  return value;
}

export function readId(value: unknown, field: string): string {
  if (!isId(value))
    throw new Refusal(
      "malformed",
      `"${field}" must be text of 1 to 200 characters, without control characters`,
    );
  return value;
}

export const isCode = (value: unknown): value is string =>
  typeof value === "string" && IDENTIFIER.test(value);

export function readCode(value: unknown, field: string): string {
  if (!isCode(value))
    throw new Refusal("malformed", `"${field}" must be a code of letters, digits, dashes or underscores`);
  return value;
}

export function readTime(value: unknown, field: string): number {
  if (typeof value !== "number" || !Number.isFinite(value))
    throw new Refusal("malformed", `"${field}" must be a time in milliseconds`);
  return value;
}
