import fc from "fast-check";
import { expect, test } from "vitest";
import { valueReader } from "./read-value.ts";

const RATES = { EUR: 1.1, JPY: 0.007, CAD: 0.75, KWD: 3 };
const inDollars = valueReader("USD", RATES);
const SEEDED = { seed: 1, numRuns: 500 };

test.each([
  ["USD", "1,299.00", 1299],
  ["USD", "$1,299", 1299],
  ["USD", "US $1,299.50", 1299.5],
  ["USD", "1299.5 usd", 1299.5],
  ["USD", "\n  Total:\n  $19.99 USD\n", 19.99],
  ["USD", "Order total $5.00 (incl. VAT)", 5],
  ["USD", "Total 12.50", 12.5],
  ["USD", "$.99", 0.99],
  ["USD", "-$5.00", -5],
  ["USD", "$-5", -5],
  ["USD", "19.990000000000002", 19.990000000000002],
  ["USD", "1,299.0000", 1299],
  ["USD", "0", 0],
  ["CAD", "1 299,50 $", 1299.5],
  ["MXN", "$ 1,299.00", 1299],
  ["EUR", "1.299,00\u00a0€", 1299],
  ["EUR", "1\u202f299,00 EUR", 1299],
  ["EUR", "1\u2009299 €", 1299],
  ["EUR", "€ 1.299,-", 1299],
  ["EUR", "−12,5 €", -12.5],
  ["CHF", "CHF 1’299.50", 1299.5],
  ["CHF", "Fr. 1'299.–", 1299],
  ["SEK", "1 299:- kr", 1299],
  ["INR", "₹1,23,45,678.50", 12345678.5],
  ["INR", "Rs.99", 99],
  ["BRL", "R$ 1.299,90", 1299.9],
  ["JPY", "1,299", 1299],
  ["JPY", "合計￥１５，０００（税込）", 15000],
  ["JPY", "15,000円", 15000],
  ["CLP", "1.299", 1299],
  ["KWD", "1.299", 1.299],
  ["KWD", "KD 1,299.500", 1299.5],
  ["KWD", "\u200f١٢٫٥٠٠ د.ك.\u200f", 12.5],
  ["TND", "1,299 DT", 1.299],
])("on a goal in %s, %j is %d", (currency, text, value) => {
  expect(valueReader(currency)(text)).toBe(value);
});

test.each([
  ...["1,299", "1.299", "Total: 1,299", "KWD 1,299", "12,34,5", "1,299,00", "1299,000"],
  ...["$10 $12", "2 items: $30", "10-20", "129\n100", "12€99", "$19⁹⁹", "1e3", "0x10"],
  ...["$1.2k", "$5 million", "50%", "99¢", "($5.00)", "$5.00-", "Total - $5"],
  ...["Free", "NaN", "Infinity", "12 zlotys", "Ksh 500", "RD$500", "$5 EUR", "9".repeat(13)],
  ...[{ total: 5 }, true],
])("%j is unreadable", (amount) => {
  expect(inDollars(amount)).toBe("unreadable");
});

test.each([undefined, null, "", " \n", "undefined"])("%j is missing", (amount) => {
  expect(inDollars(amount, "EUR")).toBe("missing");
});

test.each([
  [15000, "JPY", 105],
  [3, " eur ", 3.3],
  [3, "€", 3.3],
  [3, "", 3],
  ["15,000", "JPY", 105],
  ["¥15,000", undefined, 105],
  ["$100", "CAD", 75],
  ["CA$100", undefined, 75],
  ["100 $ CA", undefined, 75],
  ["1.299", "KWD", 3.897],
  ["£5", undefined, "noRate"],
  ["5 kr", undefined, "noRate"],
  [5, "GBP", "noRate"],
  [5, "constructor", "noRate"],
  [5, 840, "noRate"],
  ["€5", "USD", "unreadable"],
  [1e12, "KWD", "unreadable"],
])("%j in %j is %j in dollars", (amount, vc, value) => {
  expect(inDollars(amount, vc)).toBe(value);
});

test("rates convert between two currencies that both have one", () => {
  expect(valueReader("EUR", RATES)(110, "CAD")).toBe(75);
});

test("a shared sign is unreadable if the project has rates for two of its currencies", () => {
  expect(valueReader("USD", { JPY: 0.007, CNY: 0.14 })("¥100")).toBe("unreadable");
});

test("a goal without a currency takes a number as it is, unless its currency has a rate", () => {
  const amounts = [[5, "EUR"], ["$5"], [5, "USD"], [5]];
  const values = (rates) => amounts.map((args) => valueReader(undefined, rates)(...args));
  expect(values({})).toEqual([5, 5, 5, 5]);
  expect(values(RATES)).toEqual([5.5, 5, 5, 5]);
});

test("what Intl prints in a currency's own locales is read back", () => {
  const shops =
    `en-US:USD en-CA:CAD fr-CA:CAD en-GB:GBP de-DE:EUR fr-FR:EUR nl-NL:EUR de-AT:EUR pt-PT:EUR de-CH:CHF
    sv-SE:SEK da-DK:DKK pl-PL:PLN cs-CZ:CZK tr-TR:TRY en-IN:INR ja-JP:JPY ko-KR:KRW zh-CN:CNY pt-BR:BRL es-CL:CLP
    he-IL:ILS vi-VN:VND en-KW:KWD ar-KW:KWD fr-TN:TND`.split(/\s+/);
  const formats = shops.flatMap((shop) => {
    const [locale, currency] = shop.split(":");
    const read = valueReader(currency);
    return ["symbol", "code"].map((currencyDisplay) => ({
      read,
      format: new Intl.NumberFormat(locale, { style: "currency", currency, currencyDisplay }),
    }));
  });
  const units = fc.oneof(fc.nat(2_000_000), fc.nat(2_000_000_000));
  fc.assert(
    fc.property(fc.constantFrom(...formats), units, ({ read, format }, minor) => {
      const amount = minor / 10 ** format.resolvedOptions().maximumFractionDigits;
      expect(read(format.format(amount)), format.format(amount)).toBe(amount);
    }),
    SEEDED,
  );
});

test("any text gives a problem, or a number with the digits that it has", () => {
  const text = fc.string({ unit: fc.constantFrom(..."0011299.,' -$€k:(\n", "USD"), maxLength: 10 });
  const significant = (digits) => digits.replace(/\D/g, "").replace(/^0+|0+$/g, "");
  const read = valueReader("USD");
  fc.assert(
    fc.property(text, (amount) => {
      const value = read(amount);
      if (typeof value === "string") expect(["missing", "unreadable", "noRate"]).toContain(value);
      else expect(significant(value.toFixed(8))).toBe(significant(amount));
    }),
    { ...SEEDED, numRuns: 3000 },
  );
});
