import type { RuleDefinition } from "../../project/schema/flag.ts";
import type { Overview } from "../../server/admin/overview.ts";

export interface FlagFile {
  key: string;
  defaultValue: unknown;
  rules?: RuleDefinition[];
}

export const flagPath = (key: string) => `flags/flag/${key}`;

export type FlagSummary = Overview["flags"][number];
