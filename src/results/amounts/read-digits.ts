import { readAmount } from "../../core/amount.ts";
import { decimalsOf } from "./currencies.ts";

/** A thousand in some countries, and one in others. */
const THOUSAND_OR_ONE = /^([1-9]\d{0,2})([.,])(\d{3})$/;
const LONG_FRACTION = /^(.+)([.,])(\d{3,})$/;
/** Of the currencies with three decimals, those that are printed with a decimal comma. */
const WITH_DECIMAL_COMMA = ["LYD", "TND"];

/**
 * Reads digits and their separators, or gives NaN. `isMarked` says that a currency was printed beside them. A shop
 * prints no third decimal of a dollar, but a program may, so "$1.299" is beyond doubt and "1.299" is not.
 */
export function readDigits(digits: string, currency: string | undefined, isMarked: boolean): number {
  const decimals = decimalsOf(currency);
  const [, first, separator, last] = THOUSAND_OR_ONE.exec(digits) ?? [];
  if (first) {
    if (decimals !== 3) return isMarked || decimals === 0 ? Number(first + last) : Number.NaN;
    const isDecimal = separator === "." || WITH_DECIMAL_COMMA.includes(currency ?? "");
    return isDecimal ? Number(`${first}.${last}`) : Number.NaN;
  }

  const usual = readAmount(digits);
  if (!Number.isNaN(usual)) return usual;

  // The page's reader stops at two decimals, unless the text is a plain number.
  const [, whole, point = "", fraction] = LONG_FRACTION.exec(digits) ?? [];
  const isGrouped = /\D/.test(whole ?? "");
  if (!whole || whole.includes(point) || (!isGrouped && decimals !== 3)) return Number.NaN;
  return Number(`${readAmount(`${whole}${point}0`)}.${fraction}`);
}
