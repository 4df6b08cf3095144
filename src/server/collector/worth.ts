import type { Goal } from "../../project/schema/settings.ts";
import { isBlank, MAX_VALUE, valueReader } from "../../results/amounts/read-value.ts";
import type { Worth } from "../../results/store/events.ts";
import type { Fields } from "./fields.ts";
import { Refusal } from "./rejection.ts";

const MAX_AMOUNT_LENGTH = 100;
const MAX_CURRENCY_LENGTH = 20;

/** A goal that takes no values ignores one that is sent. */
const PLAIN: Worth = { value: 1 };

export function checkValue(v: unknown) {
  const isNumber = typeof v === "number" && Math.abs(v) <= MAX_VALUE;
  if (v != null && !isNumber) throw new Refusal("malformed", '"v" must be a number between -1e12 and 1e12');
}

function asSent(field: unknown, maxLength: number): string | undefined {
  if (isBlank(field)) return undefined;
  const text = typeof field === "string" ? field.trim() : JSON.stringify(field);
  // Control characters would let a visitor write to the terminal that shows an export.
  return text.slice(0, maxLength).replace(/[\p{Cc}\p{Cs}]+/gu, "\ufffd");
}

/** Makes the reader of what one goal's events are worth. It refuses nothing: a bad amount is still a conversion. */
export function worthReader(goal: Goal, rates?: Record<string, number>): (event: Fields) => Worth {
  if (!goal.value) return () => PLAIN;
  const readValue = valueReader(goal.value.currency, rates);
  return ({ v, amount, vc }) => {
    const sent = v ?? amount;
    const value = readValue(sent, vc);
    if (typeof value === "number") return { value };
    return {
      value: 0,
      problem: value,
      amount: asSent(sent, MAX_AMOUNT_LENGTH),
      currency: asSent(vc, MAX_CURRENCY_LENGTH),
    };
  };
}
