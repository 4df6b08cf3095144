import type { ClientResponse } from "hono/client";
import type { Problem } from "../../project/problems.ts";

export class ApiError extends Error {
  /** 0 if the server was not reached. */
  readonly status: number;
  readonly problems: Problem[];
  constructor(status: number, message: string, problems: Problem[] = []) {
    super(message);
    this.status = status;
    this.problems = problems;
  }
}

type AnyResponse = ClientResponse<unknown>;

/** The body of a route's good answer. */
type BodyOf<Response> = Response extends ClientResponse<infer Body, 200, "json"> ? Body : never;

/** A definition as it was read, with the ETag on which a change to it is based. */
export interface Versioned<Data> {
  data: Data;
  etag?: string;
}

function refusalOf(status: number, body: { err?: unknown; problems?: unknown } | undefined) {
  // A proxy in front of the server answers in shapes of its own.
  const message = typeof body?.err === "string" ? body.err : `The server answered ${status}`;
  return new ApiError(status, message, Array.isArray(body?.problems) ? body.problems : []);
}

/** The body and the ETag of a typed client's call. Anything but a good answer is thrown as an `ApiError`. */
export async function answerOf<Response extends AnyResponse>(call: Promise<Response>) {
  const response = await call.catch(() => {
    throw new ApiError(0, "The server cannot be reached. Check your connection, and that it is running.");
  });
  const parsed: unknown = await response.json().catch(() => undefined);
  const body = typeof parsed === "object" && parsed ? parsed : undefined;
  if (!response.ok) throw refusalOf(response.status, body);
  return { ...body, etag: response.headers.get("etag") ?? undefined } as BodyOf<Response> & { etag?: string };
}
