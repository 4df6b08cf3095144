import { queryOptions } from "@tanstack/preact-query";
import type { InferRequestType } from "hono/client";
import { answerOf } from "./answer.ts";
import { admin, inAccount } from "./client.ts";
import { queryClient } from "./query-client.ts";

export type NewExclusion = InferRequestType<typeof admin.exclusions.$post>["json"];

export const exclusionsQuery = queryOptions({
  queryKey: ["exclusions"],
  queryFn: async () => (await answerOf(admin.exclusions.$get({ param: inAccount({}) }))).data,
});

/** Resolves to what happened, in words, once the figures on the page have been read again. */
async function withFreshCounts(changing: Promise<{ data: { message: string } }>) {
  const { data } = await changing;
  await Promise.all(
    ["exclusions", "results", "report"].map((key) => queryClient.invalidateQueries({ queryKey: [key] })),
  );
  return data.message;
}

export const addExclusion = (json: NewExclusion) =>
  withFreshCounts(answerOf(admin.exclusions.$post({ param: inAccount({}), json })));

export const removeExclusion = (id: string) =>
  withFreshCounts(answerOf(admin.exclusions[":id"].$delete({ param: inAccount({ id }) })));

export const findSuspects = async (agent: string) =>
  (await answerOf(admin.suspects[":agent"].$get({ param: inAccount({ agent }) }))).data;
