// Compares an answer with the one that a release gave. What was added is fine; what was lost is listed.

/** Fields that better statistics or wording may change. Only their presence and type are promised. */
const JUDGEMENTS = new Set(
  `verdict health srmP lift pValue rateLift ratePValue ofMean ofRate learned warnings
   liftOverDefault liftOverRandom bLo bHi tScore dgFree confidence confidenceLevel signif ts
   decisionValue stability stabilityLevel`.split(/\s+/),
);

/** A verdict has these for some outcomes only. */
const OPTIONAL = /\.verdict\.(choice|visitorsNeeded)$/;

const kindOf = (value) => (value === null ? "null" : Array.isArray(value) ? "list" : typeof value);

/** The order in which a database adds numbers up changes their last digits. */
const isClose = (a, b) => typeof a === "number" && Math.abs(a - b) <= 1e-9 * Math.abs(a);

/**
 * `pin` says what must be the same: `values`, all of them; `counts`, all but the judgements;
 * `shape`, only the fields and their types. A `judgement` is a shape that may also be null or empty.
 */
export function losses(old, now, pin, path = "") {
  const isLoose = pin === "shape" || pin === "judgement";
  const changed = [
    `${path} was ${JSON.stringify(old)?.slice(0, 200)}, and is ${JSON.stringify(now)?.slice(0, 200)}`,
  ];
  if (now === undefined) return pin === "judgement" && OPTIONAL.test(path) ? [] : [`${path} is gone`];
  if ((isLoose && old === null) || (pin === "judgement" && now === null)) return [];
  if (kindOf(old) !== kindOf(now)) return changed;
  if (kindOf(old) === "object")
    return Object.entries(old).flatMap(([key, value]) =>
      losses(value, now[key], pin !== "values" && JUDGEMENTS.has(key) ? "judgement" : pin, `${path}.${key}`),
    );
  if (kindOf(old) !== "list") return isLoose || old === now || isClose(old, now) ? [] : changed;
  if (!isLoose) {
    if (old.length !== now.length) return [`${path} had ${old.length} items, and has ${now.length}`];
    return old.flatMap((item, index) => losses(item, now[index], pin, `${path}[${index}]`));
  }
  if (!now.length) return old.length && pin === "shape" ? changed : [];
  // Each kind of item that the list had must still be in it, wherever.
  return old.flatMap(
    (item) =>
      now.map((other) => losses(item, other, pin, `${path}[]`)).sort((a, b) => a.length - b.length)[0],
  );
}
