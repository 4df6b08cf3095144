import { queryOptions } from "@tanstack/preact-query";
import type { InferRequestType, InferResponseType } from "hono/client";
import { answerOf } from "./answer.ts";
import { admin, inAccount } from "./client.ts";

const sourceRoute = admin.sources[":source"];

export type Source = InferResponseType<typeof admin.sources.$get, 200>["data"][number];

export const sourcesQuery = queryOptions({
  queryKey: ["sources"],
  queryFn: async () => (await answerOf(admin.sources.$get({ param: inAccount({}) }))).data,
});

export interface Upload {
  source: string;
  file: File;
  options: InferRequestType<typeof sourceRoute.import.$post>["query"];
}

export async function uploadCounts({ source, file, options }: Upload) {
  const request = { param: inAccount({ source }), query: { ...options, name: file.name } };
  const body = { headers: { "content-type": "text/csv" }, init: { body: file } };
  return (await answerOf(sourceRoute.import.$post(request, body))).data;
}

export async function fetchCounts(source: string) {
  return (await answerOf(sourceRoute.fetch.$post({ param: inAccount({ source }) }))).data;
}
