import type { Flag, FlagRule, Prerequisite } from "./types.ts";

/** The same flag, with each written condition turned into a function, or into source code. */
export function mapConditions<Conds>(
  flag: Flag<unknown>,
  compile: (written: unknown) => Conds | undefined,
): Flag<Conds> {
  const condsOf = ({ conds }: { conds?: unknown }) => (conds === undefined ? undefined : compile(conds));
  const mapList = (list?: Prerequisite<unknown>[]) =>
    list?.map((item) => ({ ...item, conds: condsOf(item) }));
  const mapRule = (rule: FlagRule<unknown>): FlagRule<Conds> => ({
    ...rule,
    conds: condsOf(rule),
    prerequisites: mapList(rule.prerequisites),
    rules: rule.rules?.map(mapRule),
  });
  return { ...flag, prerequisites: mapList(flag.prerequisites), rules: flag.rules?.map(mapRule) };
}
