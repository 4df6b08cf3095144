import { keepPreviousData, queryOptions } from "@tanstack/preact-query";
import type { InferRequestType, InferResponseType } from "hono/client";
import { answerOf } from "./answer.ts";
import { admin, inAccount } from "./client.ts";

const agentRoute = admin.agents.agent[":code"];
const flagRoute = admin.flags.flag[":code"];
const FILE_ROUTES = { agent: agentRoute, flag: flagRoute };

/** An agent or a flag. */
export interface DefinitionId {
  kind: keyof typeof FILE_ROUTES;
  code: string;
}

/** What a change is based on, and what the history says about it. */
export interface Change {
  comment: string;
  /** The change is refused if the definition no longer has this ETag. */
  etag?: string;
  /** The change is refused if the definition exists. */
  isNew?: boolean;
}

type JsonOf<Call> = InferRequestType<Call> extends { json?: infer Json } ? NonNullable<Json> : never;

export type AgentPatch = JsonOf<typeof agentRoute.$patch>;

const commentOf = ({ comment }: Change) => ({ comment: comment || undefined });

const target = (code: string, change: Change) => ({ param: inAccount({ code }), query: commentOf(change) });

function preconditions({ etag, isNew }: Change) {
  const headers: Record<string, string> = {};
  if (etag) headers["if-match"] = etag;
  if (isNew) headers["if-none-match"] = "*";
  return { headers };
}

/** A file that is set aside may have any shape, so pages show its last good state. */
const AS_SERVED = { served: "true" };

export const getAgent = (code: string) =>
  answerOf(agentRoute.$get({ param: inAccount({ code }), query: AS_SERVED }));

export const putAgent = (json: JsonOf<typeof agentRoute.$put>, change: Change) =>
  answerOf(agentRoute.$put({ ...target(json.code, change), json }, preconditions(change)));

export const patchAgent = (code: string, json: AgentPatch, change: Change) =>
  answerOf(agentRoute.$patch({ ...target(code, change), json }, preconditions(change)));

export const getFlag = (key: string) =>
  answerOf(flagRoute.$get({ param: inAccount({ code: key }), query: AS_SERVED }));

export const putFlag = (json: JsonOf<typeof flagRoute.$put>, change: Change) =>
  answerOf(flagRoute.$put({ ...target(json.key, change), json }, preconditions(change)));

/** Sends the text as it was typed, so that the server can say on which line a mistake is. */
export const putFlagText = (key: string, text: string, change: Change) =>
  answerOf(flagRoute.$put(target(key, change), { ...preconditions(change), init: { body: text } }));

export const patchFlag = (key: string, json: JsonOf<typeof flagRoute.$patch>, change: Change) =>
  answerOf(flagRoute.$patch({ ...target(key, change), json }, preconditions(change)));

export const deleteDefinition = ({ kind, code }: DefinitionId, change: Change) =>
  answerOf(FILE_ROUTES[kind].$delete(target(code, change), preconditions(change)));

export const getGoals = () => answerOf(admin.goals.$get({ param: inAccount({}), query: AS_SERVED }));

export const goalsQuery = queryOptions({ queryKey: ["goals"], queryFn: getGoals });

export const putGoals = (json: JsonOf<typeof admin.goals.$put>, change: Change) =>
  answerOf(admin.goals.$put({ param: inAccount({}), query: commentOf(change), json }, preconditions(change)));

/** Changes an agent and the goals together, or neither. */
export const putAgentWithGoals = (json: JsonOf<typeof admin.changes.$post>, comment: string) =>
  answerOf(admin.changes.$post({ param: inAccount({}), query: commentOf({ comment }), json }));

export type ListedRevision = InferResponseType<typeof agentRoute.revisions.$get, 200>["data"][number];

/** A new `etag` means that there is a new revision to list. */
export const revisionsQuery = ({ kind, code }: DefinitionId, etag: string | undefined) =>
  queryOptions({
    queryKey: ["revisions", kind, code, etag],
    queryFn: async () =>
      (await answerOf(FILE_ROUTES[kind].revisions.$get({ param: inAccount({ code }) }))).data,
    placeholderData: keepPreviousData,
  });

export const differenceQuery = ({ kind, code }: DefinitionId, number: number, against: string) =>
  queryOptions({
    queryKey: ["difference", kind, code, number, against],
    async queryFn() {
      const param = inAccount({ code, number: String(number) });
      return (await answerOf(FILE_ROUTES[kind].revisions[":number"].$get({ param, query: { against } })))
        .data;
    },
    placeholderData: keepPreviousData,
  });

export function restoreRevision({ kind, code }: DefinitionId, number: number, change: Change) {
  const request = { param: inAccount({ code, number: String(number) }), query: commentOf(change) };
  return answerOf(FILE_ROUTES[kind].revisions[":number"].restore.$post(request, preconditions(change)));
}
