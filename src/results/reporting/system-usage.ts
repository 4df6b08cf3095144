import { Counts } from "../stats/counts.ts";
import type { ReportQuery } from "../stats/query.ts";
import type { Store } from "../store/store.ts";

export const CALL_KINDS = ["decisions", "goals", "expires", "webactions", "other"] as const;

export type CallKind = (typeof CALL_KINDS)[number];

export async function systemUsage(store: Store, query: ReportQuery & { from: string; thru: string }) {
  const counts = new Counts(await store.totals(query));
  const usage = await store.usage(query.from, query.thru);
  return [
    {
      sessions: counts.visitors(),
      sessionsFromAgents: [...counts.groups(({ agent }) => [agent]).values()].filter((own) => own.visitors())
        .length,
      calls: Object.fromEntries(CALL_KINDS.map((kind) => [kind, usage[kind] ?? 0])),
    },
  ];
}
