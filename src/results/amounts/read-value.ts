import { convert } from "../../core/runtime/currency.ts";
import type { AmountProblem } from "../store/events.ts";
import { currenciesMarkedBy, ISO_CODES } from "./currencies.ts";
import { parsePrinted } from "./parse-printed.ts";
import { readDigits } from "./read-digits.ts";

/** The square of a value must stay exact enough to sum. */
export const MAX_VALUE = 1e12;

/** Absent, or what a template prints for a variable that is. */
export const isBlank = (field: unknown) =>
  field == null || (typeof field === "string" && /^(|undefined|null|\(not set\))$/i.test(field.trim()));

/**
 * Makes the reader of one goal's amounts. It takes a number or a text, and the currency that the sender named, both
 * unchecked. It gives the value in the goal's currency, or why there is none.
 */
export function valueReader(goalCurrency: string | undefined, rates: Record<string, number> = {}) {
  const knownCodes = new Set([...ISO_CODES, ...Object.keys(rates), ...(goalCurrency ? [goalCurrency] : [])]);
  const hasRate = (currency: string) => Object.hasOwn(rates, currency);

  /** The currency that a sign such as "$" stands for in this project, if only one is likely. */
  function choose(currencies: string[]): string | undefined {
    if (currencies.length === 1) return currencies[0];
    // Without a currency on the goal, the sign may be that of the project's own, which has no rate.
    if (!goalCurrency) return undefined;
    if (currencies.includes(goalCurrency)) return goalCurrency;
    const rated = currencies.filter(hasRate);
    return rated.length > 1 ? undefined : (rated[0] ?? currencies[0]);
  }

  function inGoalCurrency(number: number, currency: string | undefined): number | AmountProblem {
    if (!currency || currency === goalCurrency) return number;
    // On a goal that names no currency, one without a rate is taken for the project's own, as the page takes it.
    if (!hasRate(currency)) return goalCurrency ? "noRate" : number;
    return convert(number, currency, goalCurrency, rates);
  }

  function read(amount: unknown, named: string[] | undefined): number | AmountProblem {
    const printed = typeof amount === "string" ? parsePrinted(amount, knownCodes) : undefined;
    if (!printed && typeof amount !== "number") return "unreadable";
    const marked = printed?.currencies;
    const currencies = marked?.filter((currency) => named?.includes(currency) ?? true) ?? named;
    // The text contradicts the currency that was sent with it.
    if (currencies?.length === 0) return "unreadable";
    const currency = currencies ? choose(currencies) : goalCurrency;
    if (goalCurrency && !currency) return "unreadable";
    if (!printed) return inGoalCurrency(amount as number, currency);
    const number = readDigits(printed.digits, currency, marked !== undefined);
    if (Number.isNaN(number)) return "unreadable";
    return inGoalCurrency(printed.isNegative ? 0 - number : number, currency);
  }

  /** A name that is no currency still gives one, which has no rate. */
  function currenciesNamed(vc: unknown): string[] | undefined {
    if (isBlank(vc)) return undefined;
    const name = typeof vc === "string" ? vc.trim() : "?";
    return currenciesMarkedBy(name, knownCodes) ?? [name.toUpperCase()];
  }

  return (amount: unknown, vc?: unknown): number | AmountProblem => {
    if (isBlank(amount)) return "missing";
    const value = read(amount, currenciesNamed(vc));
    return typeof value === "string" || Math.abs(value) <= MAX_VALUE ? value : "unreadable";
  };
}
