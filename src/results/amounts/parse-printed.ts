import { currenciesMarkedBy, spellOutSigns } from "./currencies.ts";

/** An amount as it was printed, taken apart. */
export interface Printed {
  /** With their separators, whose meaning may depend on the currency. */
  digits: string;
  isNegative: boolean;
  /** Those that its signs and codes allow, if it has any. */
  currencies?: string[];
}

const MAX_LENGTH = 200;
const ONE_NUMBER = /^(\D*)(\d(?:[\d .,'’]*\d)?)(\D*)$/;
const WORD_OR_SIGN = /[\p{L}\p{M}]+(?:\.[\p{L}\p{M}]+)*\.?|[^\s.,:*|()[\]]/gu;
/** After a number, these change what it means. */
const SCALE = /^(%|k|m|mn|mio|b|bn|c|p|cents?|thousand|million|billion|lakhs?|crores?|[千万萬億亿만].*)\.?$/i;
/** Any other word might be a currency that we do not know. */
const LABEL = /^(amount|paid|price|subtotal|sum|total)$/i;

/** Gives wide characters, Arabic digits, and each kind of space and dash their plain form. */
const plain = (text: string) =>
  text
    .normalize("NFKC")
    // Such as the marks that set the direction of writing.
    .replace(/\p{Cf}/gu, "")
    // Both sets of digits begin at a multiple of 16.
    .replace(/[٠-٩۰-۹]/g, (digit) => String(digit.charCodeAt(0) % 16))
    .replaceAll("٫", ".")
    .replaceAll("٬", ",")
    .replace(/[\p{Pd}−]/gu, "-")
    // A line break may part two numbers, so it must not pass for the space between thousands.
    .replace(/\s+/g, (space) => (space === " " ? space : "\n"))
    .trim();

/** The currencies that all marks agree on. A short word or a code in lower case is a mark only beside the number. */
function currenciesIn(words: string[], beside: string[], knownCodes: ReadonlySet<string>) {
  let currencies: string[] | undefined;
  for (const word of words) {
    const isSign = /\p{Sc}/u.test(word);
    if (!isSign && !knownCodes.has(word) && !beside.includes(word)) continue;
    const marked = currenciesMarkedBy(word, knownCodes) ?? (isSign ? [] : undefined);
    if (marked) currencies = currencies?.filter((currency) => marked.includes(currency)) ?? marked;
  }
  return currencies;
}

/** Cuts a text around its one number, and takes from the sides what belongs to the number. */
function cutAtNumber(text: string) {
  const [, start = "", number, end = ""] = ONE_NUMBER.exec(text) ?? [];
  if (!number) return undefined;
  // As in "$.99". The dot of "Rs.99" ends a word.
  const isFraction = /(?<!\p{L})[.,]$/u.test(start);
  // The minus touches the number or its currency: "$-5", "-$5", "-CHF 5". In "Total - $5" it may be a dash.
  const minus = /(?<![\p{L}-])-(?=(\p{Sc}\s?| ?[A-Z]{3}\s*|\p{L}{1,3}\.?\s?)?[.,]?$)|(?<=\b[A-Z]{3})-$/u;
  return {
    digits: isFraction ? `0${start.at(-1)}${number}` : number,
    isNegative: minus.test(start),
    before: start.replace(minus, " "),
    // "1.299,-" is a price without cents.
    after: end.replace(/^[.,:]-{1,2}/, " "),
  };
}

/** Takes an amount apart, unless something in the text leaves a doubt about what its number means. */
export function parsePrinted(printed: string, knownCodes: ReadonlySet<string>): Printed | undefined {
  // Raised cents, as in "19⁹⁹", would run into the other digits once they were plain.
  if (/\p{No}/u.test(printed)) return undefined;
  const text = plain(printed);
  const parts = text.length <= MAX_LENGTH ? cutAtNumber(spellOutSigns(text)) : undefined;
  if (!parts) return undefined;
  const { digits, isNegative, before, after } = parts;

  const leading: string[] = before.match(WORD_OR_SIGN) ?? [];
  const trailing: string[] = after.match(WORD_OR_SIGN) ?? [];
  const words = [...leading, ...trailing];
  const [previous = "", next = ""] = [leading.at(-1), trailing[0]];
  const currencies = currenciesIn(words, [previous, next], knownCodes);

  // Accountants write a negative amount in brackets, or with the minus last.
  const mayBeNegative = words.includes("-") || /\([^)]*$/.test(before);
  // Such as "RD$", which is not the dollar that "$" alone would be taken for.
  const [, country] = /(?<![A-Za-z])([A-Za-z]{1,3})\p{Sc}/u.exec(before + after) ?? [];
  const isUnknownSign = country !== undefined && !knownCodes.has(country);
  const isLabelled = !previous || /:\s*$/.test(before) || LABEL.test(previous);
  const isUnderstood = currencies ? currencies.length > 0 : isLabelled && !next;
  if (mayBeNegative || isUnknownSign || SCALE.test(next) || !isUnderstood) return undefined;
  return { digits, isNegative, currencies };
}
