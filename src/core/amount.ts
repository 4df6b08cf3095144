/** A label with its colon, words before the number, the number, and words after it. */
const PRINTED = /^(?:\D*:)?([^\d.(−-]*)(\d(?:[\d\s.,'’]*\d)?)(\D*)$/s;
/** Groups all have one separator, and the last has three digits. India's earlier ones have two. */
const NUMBER = /^(\d+|[1-9]\d?\d?(\D)(?:\d{2,3}\2)*\d{3})(?:(?!\2\d)[.,](\d\d?))?$/;
/** A thousand in some countries, and one in others. */
const AMBIGUOUS = /^\s*[1-9]\d?\d?[.,]\d{3}\s*$/;
/** Any other word may change what the number means, as in "$1.2k". */
const ANY_CURRENCY = /^(\p{Sc}|[A-Z]{3})$/u;

/**
 * Reads an amount as a shop prints it: "1,299.00", "1.299,00 €" or "Total: $1,299". Gives NaN unless that is
 * beyond doubt. If there are `marks`, the text may name no other currency than by those.
 */
export const readAmount = (printed: string, marks?: string[]): number => {
  if (AMBIGUOUS.test(printed)) return Number.NaN;
  const [, before, digits = "", after] = PRINTED.exec(printed) ?? [];
  const [, whole, , cents = 0] = NUMBER.exec(digits) ?? [];
  const words = `${before} ${after}`.match(/\S+/g) ?? [];
  const isRead = whole && words.every((word) => marks?.includes(word) ?? ANY_CURRENCY.test(word));
  return Number(isRead ? `${whole.replace(/\D/g, "")}.${cents}` : printed);
};
