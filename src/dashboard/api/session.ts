import { queryOptions } from "@tanstack/preact-query";
import { hc, type InferResponseType } from "hono/client";
import type { Routes } from "../../server/app.ts";
import { answerOf } from "./answer.ts";
import { queryClient } from "./query-client.ts";

// Addresses are relative, so that the dashboard also works under a proxy's path.
const route = hc<Routes>(".").session;

export type Session = NonNullable<InferResponseType<typeof route.$get, 200>["data"]> & {
  /** The server has refused it since. */
  hasExpired?: boolean;
};

/** `null` when nobody is signed in. */
export const sessionQuery = queryOptions({
  queryKey: ["session"],
  queryFn: async (): Promise<Session | null> => (await answerOf(route.$get())).data,
});

export const currentSession = () => queryClient.getQueryData(sessionQuery.queryKey);

export const csrfHeader = () => ({ "x-waxwing-csrf": currentSession()?.csrf ?? "" });

export function markSessionExpired() {
  queryClient.setQueryData(sessionQuery.queryKey, (session) => session && { ...session, hasExpired: true });
}

export async function signIn(key: string) {
  await answerOf(route.$post({ json: { key } }));
  await queryClient.fetchQuery(sessionQuery);
  // What failed for want of a session can be loaded now.
  queryClient.refetchQueries({ predicate: ({ state }) => state.status === "error" });
}

export async function signOut() {
  // Whether or not this worked, the server is asked next who is signed in.
  await answerOf(route.$delete({}, { headers: csrfHeader })).catch(() => {});
  await queryClient.invalidateQueries(sessionQuery);
}
