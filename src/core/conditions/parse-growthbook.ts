import { suggest } from "../nearest.ts";
import { inGroup } from "./groups.ts";
import { compare, inside, isSecure, labelOf, overLimit, type Place, pattern, refuse } from "./parser.ts";
import { lower, version } from "./transforms.ts";
import { type Condition, NEVER, type Operator, through, type Value } from "./tree.ts";
import { AUTOMATIC_ATTRIBUTES, valueNamed } from "./values.ts";

type Fields = Record<string, unknown>;

/** The thing that operators are applied to. */
interface Subject {
  name: string;
  value: Value;
  secure?: boolean;
}

const ORDERINGS: Record<string, Operator> = {
  gt: "above",
  gte: "atLeast",
  lt: "below",
  lte: "atMost",
  eq: "same",
  ne: "same",
};
const LOGICAL = ["$and", "$or", "$nor", "$not", "$audience", "$savedGroup"];
const OPERATORS = [
  ...Object.keys(ORDERINGS).flatMap((name) => [`$${name}`, `$v${name}`]),
  ...["$in", "$nin", "$ini", "$nini", "$inGroup", "$notInGroup", "$all", "$alli", "$elemMatch"],
  ...["$size", "$exists", "$type", "$not", "$regex", "$regexi"],
];
const TAKE_A_LIST = ["$in", "$nin", "$ini", "$nini", "$all", "$alli"];
const TYPES = ["string", "number", "boolean", "array", "object", "null"];

const isObject = (value: unknown): value is Fields =>
  !!value && typeof value === "object" && !Array.isArray(value);

const isOperators = (value: unknown): value is Fields =>
  isObject(value) && Object.keys(value).length > 0 && Object.keys(value).every((key) => key.startsWith("$"));

const negatedIf = (negated: boolean, condition: Condition): Condition =>
  negated ? { not: condition } : condition;

export function attribute(name: string): Value {
  const builtIn = name.startsWith("v.") && valueNamed(name);
  if (builtIn) return builtIn;
  const [key, ...rest] = name.split(".") as [string, ...string[]];
  if (rest.length) return { source: "input", key, via: [["at", rest]] };
  return Object.hasOwn(AUTOMATIC_ATTRIBUTES, key)
    ? { source: "input", key, fallback: AUTOMATIC_ATTRIBUTES[key] }
    : { source: "input", key };
}

function parseValue(written: unknown, subject: Subject, place: Place): Condition {
  const refusal = overLimit(place);
  if (refusal) return refusal;
  if (isOperators(written))
    return {
      all: Object.entries(written).map(([name, operand]) =>
        parseOperator(name, operand, subject, inside(place, name)),
      ),
    };
  const label = labelOf(subject.name, "is", written);
  if (written && typeof written === "object") {
    return compare(
      place,
      { ...through(subject.value, ["json"]), operator: "same", expected: JSON.stringify(written), label },
      subject.secure,
    );
  }
  return compare(
    place,
    { ...subject.value, operator: written == null ? "same" : "alike", expected: written ?? null, label },
    subject.secure,
  );
}

function parseOperator(name: string, operand: unknown, subject: Subject, place: Place): Condition {
  const { value, secure } = subject;
  const label = labelOf(subject.name, name, operand);
  const test = (of: Value, operator: Operator, expected: unknown) =>
    compare(place, { ...of, operator, expected, label }, secure);
  const isList = (): Condition => test(through(value, ["type"]), "same", "array");
  const item: Subject = { name: `${subject.name}[]`, value: { source: "item" }, secure };
  if (!OPERATORS.includes(name))
    return refuse(place, `Unknown operator "${name}". ${suggest(name, OPERATORS)}`);
  if (TAKE_A_LIST.includes(name) && !Array.isArray(operand)) return refuse(place, `${name} takes a list.`);

  // "$gte" compares values, and "$vgte" versions.
  const [, ofVersions, ordering] = /^\$(v?)(gte?|lte?|eq|ne)$/.exec(name) ?? [];
  if (ordering) {
    if (operand && typeof operand === "object")
      return refuse(place, `${name} takes text, a number, true, false or null.`);
    const operator = ORDERINGS[ordering] as Operator;
    return negatedIf(
      ordering === "ne",
      ofVersions
        ? test(through(value, ["version"]), operator, version(operand))
        : test(value, operator, operand),
    );
  }
  switch (name) {
    case "$in":
    case "$nin":
      return negatedIf(name === "$nin", test(value, "among", new Set(operand as unknown[])));
    case "$ini":
    case "$nini":
      return negatedIf(
        name === "$nini",
        test(through(value, ["lower"]), "among", new Set(lower(operand) as unknown[])),
      );
    case "$inGroup":
    case "$notInGroup":
      return negatedIf(
        name === "$notInGroup",
        inGroup(operand, place, () => value, subject.name),
      );
    case "$all":
    case "$alli": {
      const ignoresCase = name === "$alli";
      const list = ignoresCase ? through(value, ["lower"]) : value;
      const wanted = ignoresCase ? lower(operand) : operand;
      return {
        all: [
          isList(),
          ...(wanted as unknown[]).map((each, index) => ({
            some: parseValue(each, item, inside(place, index)),
            of: list,
          })),
        ],
      };
    }
    case "$elemMatch": {
      if (!isObject(operand)) return refuse(place, "$elemMatch takes a condition.");
      // {"$gt": 5} is about each item itself, whereas {"price": 5} or {"$or": […]} is about its fields.
      const onItself =
        isOperators(operand) &&
        Object.keys(operand).every((key) => OPERATORS.includes(key) || !LOGICAL.includes(key));
      const field = (path: string) => through(item.value, ["at", path.split(".")]);
      return {
        some: onItself ? parseValue(operand, item, place) : parseGrowthBook(operand, place, field),
        of: value,
      };
    }
    case "$size":
      return {
        all: [
          isList(),
          parseValue(operand, { name: `${subject.name}.length`, value: through(value, ["size"]) }, place),
        ],
      };
    case "$exists":
      return negatedIf(!!operand, test(value, "same", null));
    case "$type":
      if (!TYPES.includes(operand as string))
        return refuse(place, `Unknown type ${JSON.stringify(operand)}. ${suggest(String(operand), TYPES)}`);
      return test(through(value, ["type"]), "same", operand);
    case "$not":
      return { not: parseValue(operand, subject, place) };
    default: {
      const expression = pattern(place, operand, name === "$regexi" ? "i" : "");
      return expression ? test(value, "matches", expression) : NEVER;
    }
  }
}

/** Parses a GrowthBook object. `lookUp` says what its keys name: the visitor's attributes, or an item's fields. */
export function parseGrowthBook(written: unknown, outer: Place, lookUp = attribute): Condition {
  const refusal = overLimit(outer);
  if (refusal) return refusal;
  // Other dialects may stand inside $and, $or and $not.
  if (!isObject(written)) return outer.parse(written, outer);
  const parts = Object.entries(written).map(([key, operand]): Condition => {
    const place = inside(outer, key);
    if (key === "$not") return { not: parseGrowthBook(operand, place, lookUp) };
    if (key === "$audience" || key === "$savedGroup") {
      return isObject(operand)
        ? inGroup(operand.id, place, lookUp, operand.attributeKey as string | undefined)
        : inGroup(operand, place, lookUp);
    }
    if (LOGICAL.includes(key)) {
      if (!Array.isArray(operand)) return refuse(place, `${key} takes a list of conditions.`);
      const items = operand.map((each, index) => parseGrowthBook(each, inside(place, index), lookUp));
      if (key === "$and") return { all: items };
      // In GrowthBook an empty $or holds, whereas our empty `any` does not.
      return negatedIf(key === "$nor", items.length ? { any: items } : { all: [] });
    }
    if (key.startsWith("$") && key !== "$groups")
      return refuse(place, `Unknown operator "${key}". ${suggest(key, LOGICAL)}`);
    const value = lookUp(key);
    return parseValue(operand, { name: key, value, secure: isSecure(place, value) }, place);
  });
  return { all: parts };
}
