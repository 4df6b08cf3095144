/**
 * The indexes of the most places that are already in rising order, so that the fewest elements move. A place of -1
 * cannot stay. Among equally long runs, it prefers one without `moved`.
 */
export function longestRun(places: number[], moved: number): Set<number> {
  const runs: { worth: number; indexes: number[] }[] = [{ worth: 0, indexes: [] }];
  const best = (among: typeof runs) => among.reduce((a, b) => (b.worth > a.worth ? b : a));
  places.forEach((place, index) => {
    if (place < 0) return;
    const before = best(runs.filter(({ indexes }) => (places[indexes.at(-1) as number] ?? -1) < place));
    runs.push({ worth: before.worth + (index === moved ? 0.5 : 1), indexes: [...before.indexes, index] });
  });
  return new Set(best(runs).indexes);
}
