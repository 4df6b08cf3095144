import { UserError } from "../../base/user-error.ts";
import { SEGMENT } from "../../core/runtime/rules.ts";
import type { Agent, Project } from "../../project/project.ts";
import { Counts } from "../stats/counts.ts";
import { type ReportQuery, toTrait } from "../stats/query.ts";
import type { Store, TotalsQuery } from "../store/store.ts";

// The vendor's agents have points and decisions. Ours have one of each.
export const POINT = "point-1";
export const NONE = "(none)";

export const choiceName = (code: string) => `decision-1:${code}`;

/** A query parameter, or its `x-mpath-` header. */
export type Option = (name: string) => string | undefined;

export interface ReportRequest {
  project: Project;
  store: Store;
  agent: Agent;
  /** It holds the range and any segment. */
  query: ReportQuery & { from: string; thru: string };
  goal: string | undefined;
  option: Option;
}

export const readCountsBy = async (
  { store, query, agent }: ReportRequest,
  ...by: NonNullable<TotalsQuery["by"]>
) => new Counts(await store.totals({ ...query, agent: agent.code, by }));

export const segmentOf = ({ query }: ReportRequest) =>
  query.traits?.find((trait) => trait.startsWith(SEGMENT))?.slice(SEGMENT.length) ?? NONE;

export const isFeature = (trait: string) => !trait.startsWith(SEGMENT);

/** A feature that was written without a type is stored as "custom:vip". Reports call it "vip" again. */
export const featureName = (traits: string[]) =>
  traits.map((trait) => trait.replace(/^custom:/, "")).join("+") || NONE;

/** Reads "vip+primetime,vip". In a URL a plus that is not encoded arrives as a space. */
export function readFeatures(list: string): string[][] {
  const combinations = list
    .split(",")
    .map((item) => item.trim())
    .filter(Boolean);
  if (combinations.length > 100) throw new UserError("Give at most 100 features or combinations.");
  return combinations.map((item) => (item === NONE ? [] : item.split(/[+\s]+/).map(toTrait)));
}

export function numberOption(
  option: Option,
  name: string,
  fallback: number,
  rule: string,
  holds: (value: number) => boolean,
) {
  const value = option(name) ? Number(option(name)) : fallback;
  if (!holds(value)) throw new UserError(`"${name}" must be ${rule}.`);
  return value;
}

export function flagOption(option: Option, name: string, fallback: boolean) {
  const text = option(name)?.toLowerCase() || String(fallback);
  if (!["true", "false", "1", "0"].includes(text)) throw new UserError(`"${name}" must be true or false.`);
  return text === "true" || text === "1";
}
