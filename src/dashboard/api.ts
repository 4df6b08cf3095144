import type { Problem } from "../project/problems.ts";

export interface Session {
  role: "admin" | "read";
  csrf: string;
  account: string;
}

export class ApiError extends Error {
  readonly status: number;
  readonly problems: Problem[];
  constructor(status: number, message: string, problems: Problem[] = []) {
    super(message);
    this.status = status;
    this.problems = problems;
  }
}

export interface Answer<Data> {
  data: Data;
  etag?: string;
  warnings?: Problem[];
}

interface Options {
  body?: unknown;
  /** What the change is based on. `null` creates, and fails if the thing exists. */
  etag?: string | null;
  comment?: string;
}

let session: Session | undefined;
let onExpired = () => {};

export function setSession(next: Session | undefined, expired: () => void) {
  [session, onExpired] = [next, expired];
}

export const canEdit = () => session?.role === "admin";

/** A path that starts with "/" is the server's own, with "~" for the account. Others are in the Admin API. */
export const urlOf = (path: string) =>
  path.startsWith("/")
    ? `.${path.replace("~", session?.account ?? "")}`
    : `./admin/${session?.account}/${path}`;

export async function request<Data>(
  method: string,
  path: string,
  { body, etag, comment }: Options = {},
): Promise<Answer<Data>> {
  const response = await fetch(urlOf(path) + (comment ? `?${new URLSearchParams({ comment })}` : ""), {
    method,
    body: body instanceof Blob || typeof body === "string" ? body : JSON.stringify(body),
    headers: {
      "content-type": body instanceof Blob ? "text/csv" : "application/json",
      "x-waxwing-csrf": session?.csrf ?? "",
      ...(etag && { "if-match": etag }),
      ...(etag === null && { "if-none-match": "*" }),
    },
  }).catch(() =>
    Promise.reject(
      new ApiError(0, "The server cannot be reached. Check your connection, and that it is running."),
    ),
  );
  const answer = await response.json().catch(() => ({}));
  if (response.status === 401 && session) onExpired();
  if (!response.ok)
    throw new ApiError(
      response.status,
      answer.err ?? `The server answered ${response.status}`,
      answer.problems,
    );
  return { ...answer, etag: response.headers.get("etag") ?? undefined };
}

export const get = async <Data>(path: string) => (await request<Data>("GET", path)).data;
