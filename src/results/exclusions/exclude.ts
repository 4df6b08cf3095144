import { counted } from "../../base/format.ts";
import { UserError } from "../../base/user-error.ts";
import { cleanCode, isId } from "../../core/identifiers.ts";
import type { Project } from "../../project/project.ts";
import { oneOfKnown } from "../stats/query.ts";
import type { Exclusion, ExclusionRule, Store } from "../store/store.ts";
import { formatInZone, readTime } from "./read-time.ts";

const MAX_REASON_LENGTH = 500;

export type WrittenExclusion = Partial<Record<Exclude<keyof ExclusionRule, "arrived">, string>> &
  Pick<ExclusionRule, "arrived">;

export function readExclusion({ settings, agents }: Project, written: WrittenExclusion): ExclusionRule {
  const visitor = written.visitor?.trim() || undefined;
  if (!visitor && !(written.from && written.thru))
    throw new UserError('An exclusion needs a "visitor", or both "from" and "thru".');
  if (visitor && !isId(visitor)) throw new UserError("This is not a visitor id.");
  const [from, thru] = (["from", "thru"] as const).map((name) =>
    written[name] ? readTime(name, written[name], settings.timezone) : undefined,
  );
  if (from !== undefined && thru !== undefined && from > thru) throw new UserError('"from" is after "thru".');
  const codeAmong = (kind: "agent" | "goal", known: { code: string }[]) =>
    written[kind]
      ? oneOfKnown(
          kind,
          cleanCode(written[kind]),
          known.map(({ code }) => code),
        )
      : undefined;
  return {
    visitor,
    from,
    thru,
    arrived: written.arrived || undefined,
    agent: codeAmong("agent", agents),
    goal: codeAmong("goal", settings.goals),
    reason:
      written.reason
        ?.replace(/[\p{Cc}\p{Cs}]+/gu, " ")
        .trim()
        .slice(0, MAX_REASON_LENGTH) || undefined,
  };
}

/** What an exclusion covers: "the goal g-buy of visitor 7 in a-hero". */
export function describeExclusion(
  { visitor, from, thru, arrived, agent, goal }: ExclusionRule,
  timeZone: string,
) {
  const times = Object.entries({ from, to: thru }).flatMap(([word, time]) =>
    time === undefined ? [] : `${word} ${formatInZone(time, timeZone)}`,
  );
  return [
    goal ? `the goal ${goal}` : "all events",
    visitor && `of visitor ${visitor}`,
    agent && `in ${agent}`,
    times.length && `${arrived ? "that arrived " : ""}${times.join(" ")} (${timeZone})`,
  ]
    .filter(Boolean)
    .join(" ");
}

export interface ExclusionOutcome {
  exclusion: Exclusion;
  /** Those whose counts changed. */
  visitors: number;
  message: string;
}

/** Goals' rules are left as they were stored, so that nothing changes but what was asked for. */
const apply = (store: Store, { visitor }: Exclusion) => store.recount(undefined, visitor);

export async function exclude(
  { settings }: Project,
  store: Store,
  rule: ExclusionRule,
): Promise<ExclusionOutcome> {
  const exclusion = await store.addExclusion(rule);
  const visitors = await apply(store, exclusion);
  const effect = visitors
    ? `That changed the counts of ${counted(visitors, "visitor")}.`
    : "No count changed: no stored event that still counted is covered. Later ones will be.";
  return {
    exclusion,
    visitors,
    message: `Excluded ${describeExclusion(rule, settings.timezone)}. ${effect}`,
  };
}

export async function undoExclusion(
  { settings }: Project,
  store: Store,
  id: string,
): Promise<ExclusionOutcome> {
  const exclusion = await store.removeExclusion(id);
  if (!exclusion) throw new UserError(`There is no exclusion "${id.slice(0, 100)}".`);
  const visitors = await apply(store, exclusion);
  const message = `No longer excluded: ${describeExclusion(exclusion, settings.timezone)}. That changed the counts of ${counted(visitors, "visitor")}.`;
  return { exclusion, visitors, message };
}
