import { hc } from "hono/client";
import type { Routes } from "../../server/app.ts";
import { csrfHeader, currentSession, markSessionExpired } from "./session.ts";

async function fetchAndWatchSession(input: RequestInfo | URL, init?: RequestInit) {
  const response = await fetch(input, init);
  if (response.status === 401) markSessionExpired();
  return response;
}

/** The server's routes, with their types, for someone who is signed in. */
export const server = hc<Routes>(".", { headers: csrfHeader, fetch: fetchAndWatchSession });

export const admin = server.admin[":account"];

/** A route's path parameters, with the account that every route has. */
export const inAccount = <const Params extends object>(params: Params) => ({
  ...params,
  account: currentSession()?.account ?? "",
});
