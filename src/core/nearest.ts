import { distance } from "fastest-levenshtein";

const simplify = (name: string) => name.toLowerCase().replace(/[\s_-]/g, "");

/** The known name that a misspelt one most likely means, if any is close. */
export function nearest(name: string, known: Iterable<string>): string | undefined {
  const typed = simplify(name.slice(0, 200));
  let best: string | undefined;
  let bestDistance = Math.min(Math.max(2, Math.floor(typed.length / 3)), typed.length - 1) + 1;
  for (const candidate of known) {
    const apart = distance(typed, simplify(candidate));
    if (apart < bestDistance) [best, bestDistance] = [candidate, apart];
  }
  return best;
}

const MAX_LISTED = 24;

/** The end of an "unknown …" message: a suggestion, or else the options. */
export function suggest(name: string, known: Iterable<string>): string {
  const names = [...known];
  const guess = nearest(name, names);
  if (guess !== undefined) return `Did you mean "${guess}"?`;
  if (!names.length) return "None is defined.";
  return `Known: ${names.slice(0, MAX_LISTED).join(", ")}${names.length > MAX_LISTED ? ", …" : ""}.`;
}
