export const formatNumber = (value: number, digits = 0) =>
  value.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });

export const counted = (count: number, noun: string) =>
  `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;

/** As money, if it has a currency. Without `digits`, a currency has its usual number of them, and anything else two. */
export function formatAmount(value: number, currency?: string, digits?: number): string {
  const fraction = digits !== undefined && Number.isInteger(value) ? { maximumFractionDigits: digits } : {};
  // Intl knows any three letters, and throws on a project's own name for a currency, such as "POINTS".
  if (currency && /^[A-Z]{3}$/.test(currency))
    return value.toLocaleString("en", { style: "currency", currency, ...fraction });
  const number = formatNumber(value, fraction.maximumFractionDigits ?? 2);
  return currency ? `${number} ${currency}` : number;
}

export const formatPercent = (share: number) => `${formatNumber(share * 100, 2)}%`;

export function formatLift(lift: number | null) {
  if (lift === null) return "–";
  // A test of millions can prove a lift that one decimal would show as none. Less than this is rounding error.
  const isTiny = Math.abs(lift) < 0.001 && Math.abs(lift) >= 1e-5;
  return `${lift > 0 ? "+" : ""}${formatNumber(lift * 100, isTiny ? 3 : 1)}%`;
}

export function formatP(p: number | null) {
  if (p === null) return "–";
  return p < 0.001 ? "<0.001" : p.toFixed(3);
}

/** The first column is aligned left and the numbers right. */
export function formatTable(rows: string[][]): string[] {
  const widths = (rows[0] ?? []).map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  const pad = (cell: string, column: number) => {
    const width = widths[column] ?? 0;
    return column === 0 ? cell.padEnd(width) : cell.padStart(width);
  };
  return rows.map((row) => row.map(pad).join("  "));
}

/** Never rounds to 0% or 100%, which would read as certainty. */
export function formatChance(chance: number) {
  if (chance > 0.99) return ">99%";
  if (chance < 0.01) return "<1%";
  return `${Math.round(chance * 100)}%`;
}
