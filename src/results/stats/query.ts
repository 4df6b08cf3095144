import { OWN_DATASETS } from "../../base/defaults.ts";
import { dayFormatter, isDay } from "../../base/time.ts";
import { UserError } from "../../base/user-error.ts";
import { suggest } from "../../core/nearest.ts";
import { SEGMENT, withType } from "../../core/runtime/rules.ts";
import { type Agent, credits, type Project } from "../../project/project.ts";
import { DEFAULT_SOURCE } from "../../project/schema/sources.ts";
import { POLICY } from "../store/events.ts";
import { hasSegments, SEGMENT_KINDS, SEGMENTS, type SegmentKind, type Segments } from "../store/segments.ts";
import type { Store, Total, TotalsQuery } from "../store/store.ts";
import type { Counts } from "./counts.ts";
import { UNKNOWN_SET, UNKNOWN_SPLIT } from "./splits.ts";

/** As a command line or a URL gives it. */
export type WrittenQuery = Partial<
  Record<
    "dataset" | "agent" | "from" | "thru" | "traits" | "segment" | "policy" | "goal" | SegmentKind,
    string
  >
>;

export interface ReportQuery extends Omit<TotalsQuery, "by"> {
  policy?: string;
  /** Judge by this goal, not the agent's own. */
  goal?: string;
}

const POLICIES: Record<string, string> = { r: "r", random: "r", f: "f", fixed: "f", a: "a", adaptive: "a" };

const MAX_TRAITS = 20;
const TRAIT = /^[\w-]{1,100}:[\w-]{1,100}$/;

export const toTrait = (written: string) => withType(written.trim().replace(/^cust\//, ""));

export function oneOfKnown(kind: string, code: string, known: string[]): string {
  if (!known.includes(code)) throw new UserError(`There is no ${kind} "${code}". ${suggest(code, known)}`);
  return code;
}

export const datasetsOf = async ({ settings }: Project, store: Store) => [
  ...new Set([
    "production",
    "qa",
    DEFAULT_SOURCE,
    ...settings.sources.map(({ code }) => code),
    ...(await store.datasets()),
  ]),
];

function readDay(day: string | undefined, timezone: string): string | undefined {
  if (!day) return undefined;
  if (day === "today") return dayFormatter(timezone)(Date.now());
  if (!isDay(day)) throw new UserError(`"${day}" is not a date. Write it as YYYY-MM-DD, or "today".`);
  return day;
}

function readSegmentFilter(written: WrittenQuery): Segments | undefined {
  // Conditions call a phone "mobile".
  const given = { ...written, device: written.device === "mobile" ? "phone" : written.device };
  const segments: Segments = {};
  for (const kind of SEGMENT_KINDS) {
    const segment = given[kind];
    if (segment) segments[kind] = oneOfKnown(`kind of ${kind}`, segment, [...SEGMENTS[kind]]);
  }
  return hasSegments(segments) ? segments : undefined;
}

export async function readQuery(project: Project, store: Store, written: WrittenQuery): Promise<ReportQuery> {
  const { dataset = "production", agent, traits, segment, policy, goal } = written;
  const from = readDay(written.from, project.settings.timezone);
  const thru = readDay(written.thru, project.settings.timezone);
  if (from && thru && from > thru)
    throw new UserError(`The range starts on ${from}, after it ends on ${thru}.`);
  const wanted = [
    ...(traits?.split(",").filter(Boolean).map(toTrait) ?? []),
    ...(segment ? [SEGMENT + segment] : []),
  ];
  if (wanted.length > MAX_TRAITS || !wanted.every((trait) => TRAIT.test(trait)))
    throw new UserError(`Give at most ${MAX_TRAITS} traits, each as "type:value".`);
  const codes = (items: { code: string }[]) => items.map(({ code }) => code);
  return {
    dataset:
      dataset === "production" ? dataset : oneOfKnown("data set", dataset, await datasetsOf(project, store)),
    agent: agent && oneOfKnown("agent", agent, codes(project.agents)),
    from,
    thru,
    traits: wanted.length ? wanted : undefined,
    segments: readSegmentFilter(written),
    policy: policy && POLICIES[oneOfKnown("policy", policy, Object.keys(POLICIES))],
    goal: goal && oneOfKnown("goal", goal, codes(project.settings.goals)),
  };
}

/** The goal that an agent is judged by, and learns from. */
export const mainGoal = ({ settings }: Project, agent: Agent) =>
  agent.goal ?? settings.goals.find((goal) => credits(goal, agent))?.code;

export const goalNamed = ({ settings }: Project, code: string | undefined) =>
  settings.goals.find((goal) => goal.code === code);

/** Whether a report is about only some kind of visitor. */
export const isNarrowed = ({ traits, segments, policy }: ReportQuery) => !!(traits || segments || policy);

/** Visitors who were allowed different choices may differ in anything. */
export const isOfUnknownSet = ({ split }: Pick<Total, "split">, dataset: string) =>
  split === (OWN_DATASETS.includes(dataset) ? UNKNOWN_SPLIT : UNKNOWN_SET);

export interface Populations {
  counts: Counts;
  compared: Counts;
}

/** The visitors that a report describes, and those of them that it may compare. */
export function populations(all: Counts, { policy, dataset }: ReportQuery): Populations {
  // Nearly all QA visitors have a forced choice, so leaving those out would leave their report empty.
  const keepsAll = !!policy || dataset === "qa";
  const counts = all.where((row) =>
    policy ? row.policy === policy : keepsAll || row.policy !== POLICY.fixed,
  );
  const compared = counts.where(
    (row) => (keepsAll || row.policy === POLICY.random) && !isOfUnknownSet(row, dataset),
  );
  return { counts, compared };
}
