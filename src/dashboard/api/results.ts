import { keepPreviousData, queryOptions } from "@tanstack/preact-query";
import type { InferRequestType } from "hono/client";
import type { ExportRequest } from "../../results/export/export.ts";
import { answerOf } from "./answer.ts";
import { admin, inAccount, server } from "./client.ts";

const RESULTS_REFRESH_MS = 10_000;

const resultsRoute = admin.results[":agent?"];
const exportRoute = server[":account"].export[":kind"];

export type ResultFilters = InferRequestType<typeof resultsRoute.$get>["query"];

/** One agent's report, also by day and by trait. */
export type AgentResults = Awaited<ReturnType<typeof getAgentResults>>;

// One route gives both the whole report and one agent's, and only the first has `agents`.

export async function getReport() {
  const { data } = await answerOf(resultsRoute.$get({ param: inAccount({ agent: undefined }), query: {} }));
  if (!("agents" in data)) throw new Error("The server's answer is not the project's report");
  return data;
}

async function getAgentResults(agent: string, query: ResultFilters) {
  const { data } = await answerOf(resultsRoute.$get({ param: inAccount({ agent }), query }));
  if ("agents" in data) throw new Error("The server's answer is not this test's report");
  return data;
}

export const agentResultsQuery = (agent: string, filters: ResultFilters) =>
  queryOptions({
    queryKey: ["results", agent, filters],
    queryFn: () => getAgentResults(agent, filters),
    refetchInterval: RESULTS_REFRESH_MS,
    // The last figures stay until the next arrive, so that the page does not jump.
    placeholderData: keepPreviousData,
  });

/** Each agent's last days. */
export async function getStatus() {
  return (await answerOf(server[":account"].report.status.$get({ param: inAccount({}), query: {} }))).data;
}

export const planQuery = (query: InferRequestType<typeof admin.plan.$get>["query"]) =>
  queryOptions({
    queryKey: ["plan", query],
    queryFn: async () => (await answerOf(admin.plan.$get({ param: inAccount({}), query }))).data,
    placeholderData: keepPreviousData,
  });

/** Applies the goals' present rules to the events that are stored. */
export const recount = () => answerOf(admin.recount.$post({ param: inAccount({}) }));

export function exportHref(
  kind: ExportRequest["kind"],
  query: InferRequestType<typeof exportRoute.$get>["query"],
) {
  return `.${exportRoute.$path({ param: inAccount({ kind }), query })}`;
}
