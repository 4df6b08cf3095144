import { suggest } from "../nearest.ts";
import { compare, isSecure, type Place, refuse } from "./parser.ts";
import type { Condition, Value } from "./tree.ts";

/** Membership of an audience, or saved group. An id list is matched against `lookUp` its attribute. */
export function inGroup(
  code: unknown,
  place: Place,
  lookUp: (attribute: string) => Value,
  name?: string,
): Condition {
  const groups = place.groups ?? {};
  const found = typeof code === "string" && Object.hasOwn(groups, code) ? groups[code] : undefined;
  if (!found)
    return refuse(
      place,
      `There is no audience ${JSON.stringify(code)}. ${suggest(String(code), Object.keys(groups))}`,
    );
  const group = Array.isArray(found) ? { type: "list" as const, values: found } : found;

  if (group.type === "list") {
    const attribute = name ?? group.attributeKey ?? "id";
    const value = lookUp(attribute);
    const comparison = {
      ...value,
      operator: group.text ? "isIn" : "among",
      expected: new Set(group.values),
      label: `${attribute} in ${code}`,
    } as const;
    return compare(place, comparison, group.secure || isSecure(place, value));
  }
  const within = [...place.within, code as string];
  if (place.within.includes(code as string))
    return refuse(place, `Audiences refer to each other in a circle: ${within.join(" → ")}.`);
  // A mistake in the audience itself is reported where it is written.
  const complain: Place["complain"] = (_, message) =>
    /circle|limit of/.test(message) && place.complain(place.path, message);
  return place.parse(group.condition, { ...place, within, complain });
}
