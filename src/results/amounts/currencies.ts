const codes = (list: string) => list.split(" ");

/** By ISO 4217, with the rupiah and the Iraqi dinar, whose fractions are out of use. */
const WITHOUT_DECIMALS = codes("BIF CLP DJF GNF IDR IQD ISK JPY KMF KRW PYG RWF UGX VND VUV XAF XOF XPF");
const WITH_THREE_DECIMALS = codes("BHD JOD KWD LYD OMR TND");

export function decimalsOf(currency = ""): 0 | 2 | 3 {
  if (WITHOUT_DECIMALS.includes(currency)) return 0;
  return WITH_THREE_DECIMALS.includes(currency) ? 3 : 2;
}

export const ISO_CODES: ReadonlySet<string> = new Set(Intl.supportedValuesOf("currency"));

const DOLLARS = "USD AUD BBD BMD BND BSD BZD CAD FJD GYD HKD JMD KYD LRD NAD NZD SBD SGD SRD TTD TWD XCD";
const PESOS = "ARS CLP COP CUP DOP MXN UYU";

/** The currencies that a sign or a word can stand for. Words are in lower case, without a last dot. */
const MARKS: Record<string, string> = {
  $: `${DOLLARS} ${PESOS}`,
  "€": "EUR",
  "£": "GBP",
  "¥": "JPY CNY",
  "₹": "INR",
  "₩": "KRW",
  "₽": "RUB",
  "₺": "TRY",
  "₪": "ILS",
  "₫": "VND",
  "₴": "UAH",
  "₱": "PHP",
  "₦": "NGN",
  "₸": "KZT",
  "₾": "GEL",
  "₵": "GHS",
  "₡": "CRC",
  "₲": "PYG",
  "฿": "THB",
  "৳": "BDT",
  円: "JPY",
  元: "CNY TWD",
  원: "KRW",
  руб: "RUB",
  грн: "UAH",
  лв: "BGN",
  "د.إ": "AED",
  "ر.س": "SAR",
  "د.ك": "KWD",
  bd: "BHD",
  dollars: DOLLARS,
  dt: "TND",
  đ: "VND",
  euro: "EUR",
  euros: "EUR",
  fr: "CHF",
  ft: "HUF",
  jd: "JOD",
  kč: "CZK",
  kd: "KWD",
  kr: "DKK ISK NOK SEK",
  lei: "RON",
  r: "ZAR",
  rm: "MYR",
  rmb: "CNY",
  rp: "IDR",
  rs: "INR LKR MUR NPR PKR",
  tl: "TRY",
  zł: "PLN",
};

/** The currencies that a sign, a word or a code can stand for, if it is known as any of those. */
export function currenciesMarkedBy(mark: string, knownCodes: ReadonlySet<string>): string[] | undefined {
  const word = mark.toLowerCase().replace(/\.$/, "");
  if (Object.hasOwn(MARKS, word)) return codes(MARKS[word] as string);
  const code = word.toUpperCase();
  return knownCodes.has(code) ? [code] : undefined;
}

/** The letters beside a shared sign that say whose it is, as in "CA$" and "$ CA". */
const COUNTRIES: Record<string, string> = {
  A$: "AUD",
  AU$: "AUD",
  C$: "CAD",
  CA$: "CAD",
  HK$: "HKD",
  MX$: "MXN",
  NT$: "TWD",
  NZ$: "NZD",
  R$: "BRL",
  S$: "SGD",
  SG$: "SGD",
  US$: "USD",
  "CN¥": "CNY",
  "JP¥": "JPY",
  "E£": "EGP",
};

/** Writes "CA$", "CA $" and "$ CA" as "CAD". */
export function spellOutSigns(text: string): string {
  const spell = (written: string, letters: string, sign: string) => {
    const code = COUNTRIES[letters + sign];
    return code ? ` ${code} ` : written;
  };
  return text
    .replace(/(?<![A-Za-z])([A-Z]{1,2}) ?([$¥£])/g, spell)
    .replace(/([$¥]) ?([A-Z]{2})(?![A-Za-z])/g, (written, sign, letters) => spell(written, letters, sign));
}
