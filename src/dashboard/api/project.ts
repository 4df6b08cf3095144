import { queryOptions } from "@tanstack/preact-query";
import type { InferResponseType } from "hono/client";
import { answerOf } from "./answer.ts";
import { admin, inAccount } from "./client.ts";
import { queryClient } from "./query-client.ts";

export type Overview = InferResponseType<typeof admin.overview.$get, 200>["data"];

export const overviewQuery = queryOptions({
  queryKey: ["overview"],
  queryFn: async () => (await answerOf(admin.overview.$get({ param: inAccount({}) }))).data,
});

/** Call it after a change. If it fails, the workspace says so. */
export const reloadProject = () => queryClient.invalidateQueries(overviewQuery);
