import { NONE } from "../results/reporting/request.ts";
import type { WrittenQuery } from "../results/stats/query.ts";
import { SEGMENT_KINDS } from "../results/store/segments.ts";

/** The query parameters that narrow a report. */
export const REPORT_FILTERS = [
  "dataset",
  "agent",
  "from",
  "thru",
  "traits",
  "segment",
  "policy",
  "goal",
  ...SEGMENT_KINDS,
] as const satisfies (keyof WrittenQuery)[];

/** Drops the filters that are empty, or "(none)", which is how the Reporting API's clients write no filter. */
export const activeFilters = (filters: WrittenQuery): WrittenQuery =>
  Object.fromEntries(Object.entries(filters).filter(([, value]) => value && value !== NONE));
