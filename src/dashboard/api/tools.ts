import { keepPreviousData, queryOptions } from "@tanstack/preact-query";
import type { InferRequestType } from "hono/client";
import { answerOf } from "./answer.ts";
import { admin, inAccount } from "./client.ts";

const tryRoute = admin.flags.flag[":key"].try;

/** Whether conditions hold on a page. The server's evaluator is the script's. */
export async function matchUrl(conds: unknown, url: string) {
  return (await answerOf(admin.match.$post({ param: inAccount({}), json: { conds, url } }))).data;
}

/** Checks actions, and gives them in the form that the visual editor can show. */
export async function prepareActions(json: unknown[]) {
  return (await answerOf(admin.editor.actions.$post({ param: inAccount({}), json }))).data;
}

/** Copied HTML, without what the visual editor may not add. */
export async function cleanHtml(html: string) {
  return (await answerOf(admin.editor.html.$post({ param: inAccount({}), json: { html } }))).data;
}

/** Returns the address by which actions name it. */
export async function uploadImage(name: string, body: Uint8Array<ArrayBuffer>) {
  const call = admin.uploads.$post({ param: inAccount({}), query: { name } }, { init: { body } });
  return (await answerOf(call)).data.address;
}

/** Hands over the answer to the editor's last question, and waits a few seconds for its next. */
export async function relay(channel: string, answer: { id: string } | undefined, signal: AbortSignal) {
  const route = admin.editor.relay[":channel"];
  const call = route.$post({ param: inAccount({ channel }), json: { answer } }, { init: { signal } });
  return (await answerOf(call)).data;
}

/** A saved flag's result for a visitor. A new `etag` means that its rules have changed. */
export const flagTrialQuery = (
  key: string,
  etag: string | undefined,
  json: InferRequestType<typeof tryRoute.$post>["json"],
) =>
  queryOptions({
    queryKey: ["flag trial", key, etag, json],
    queryFn: async () => (await answerOf(tryRoute.$post({ param: inAccount({ key }), json }))).data,
    placeholderData: keepPreviousData,
  });
