export const formatNumber = (value: number, digits = 0) =>
  value.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });

export const counted = (count: number, noun: string) =>
  `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;

export const formatPercent = (share: number) => `${formatNumber(share * 100, 2)}%`;

export const formatLift = (lift: number | null) =>
  lift === null ? "–" : `${lift > 0 ? "+" : ""}${formatNumber(lift * 100, 1)}%`;

export const formatP = (p: number | null) => (p === null ? "–" : p < 0.001 ? "<0.001" : p.toFixed(3));

/** The first column is aligned left and the numbers right. */
export function formatTable(rows: string[][]): string[] {
  const widths = (rows[0] ?? []).map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  return rows.map((row) =>
    row.map((cell, column) => cell[column ? "padStart" : "padEnd"](widths[column] ?? 0)).join("  "),
  );
}

export const formatChance = (chance: number) =>
  chance > 0.99 ? ">99%" : chance < 0.01 ? "<1%" : `${Math.round(chance * 100)}%`;
