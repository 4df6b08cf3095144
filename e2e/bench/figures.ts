export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Takes each measure in turn, `rounds` times, so that a slow spell of the machine hits all alike. */
export async function medians(rounds, measures) {
  const samples = Object.fromEntries(Object.keys(measures).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, measure] of Object.entries(measures)) samples[name].push(await measure());
  }
  return Object.fromEntries(Object.entries(samples).map(([name, values]) => [name, median(values)]));
}

const show = (value) => value.toLocaleString("en", { maximumFractionDigits: value < 100 ? 1 : 0 });

export function printRatio(title, unit, ours, theirs, target, other = "GrowthBook") {
  const ratio = ours / theirs;
  const verdict = target
    ? `, target ${target.least ? "≥" : "≤"} ${target.least ?? target.most}: ${ratio >= (target.least ?? -Infinity) && ratio <= (target.most ?? Infinity) ? "met" : "MISSED"}`
    : "";
  console.log(
    `${title}: Waxwing ${show(ours)} ${unit}, ${other} ${show(theirs)} ${unit}, ratio ${ratio.toFixed(2)}${verdict}`,
  );
}
