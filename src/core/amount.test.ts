import fc from "fast-check";
import { expect, test } from "vitest";
import { readAmount } from "./amount.ts";

const LOCALES = ["en-US", "de-DE", "fr-FR", "de-CH", "en-IN", "pt-BR", "sv-SE", "nl-NL", "es-ES", "pl-PL"];

test("an amount is read as any of these countries prints it", () => {
  const formats = LOCALES.map(
    (locale) => new Intl.NumberFormat(locale, { style: "currency", currency: "EUR" }),
  );
  fc.assert(
    fc.property(fc.constantFrom(...formats), fc.nat(1e9), (format, cents) => {
      expect(readAmount(format.format(cents / 100))).toBe(cents / 100);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test.each([
  "1,299",
  "1.299",
  "12,34,5",
  "1.2.3",
  "2 x $10",
  "Subtotal: $10 Total: $12",
  "$10-$20",
  "free",
  "(5.00)",
  "-$5.00",
])("%j is not taken for a number", (printed) => expect(readAmount(printed)).toBeNaN());

test.each(["$1.2k", "5 million", "20%", "2 items"])(
  "%j has a word that is no currency, and is left unread",
  (printed) => expect(readAmount(printed)).toBeNaN(),
);

test("with the marks of a currency, no other is taken for it", () => {
  const read = (printed) => readAmount(printed, ["USD", "$"]);
  expect(["$5", "5 USD", "Total: $ 5", "¥5", "CA$5", "$5k"].map(read)).toEqual([
    5,
    5,
    5,
    Number.NaN,
    Number.NaN,
    Number.NaN,
  ]);
});
