import type { Definitions } from "../core/runtime/definitions.ts";
import { environmentVariable } from "./platform.ts";
import type { CommonOptions } from "./types.ts";

/** Gives the definitions as they are now. It may return the same object again if nothing has changed. */
export type Source = () => Promise<Definitions>;

const REQUEST_MS = 10_000;

export const addressOf = (server: string, path: string) => `${server.replace(/\/$/, "")}/${path}`;

/** The definitions of a running `waxwing serve`. */
export function serverSource(url: string, { apiKey, account = "default" }: CommonOptions): Source {
  const address = addressOf(url, `${account}/v3/definitions`);
  let last: { definitions: Definitions; etag: string | null } | undefined;

  return async () => {
    const previous = last;
    const key = apiKey ?? environmentVariable("WAXWING_API_KEY") ?? "";
    const headers: Record<string, string> = { authorization: `Bearer ${key}` };
    if (previous?.etag) headers["if-none-match"] = previous.etag;

    const response = await fetch(address, { headers, signal: AbortSignal.timeout(REQUEST_MS) });
    const body = await response.text();
    if (response.status === 304 && previous) return previous.definitions;
    if (!response.ok) throw new Error(`${address} answered ${response.status}: ${body.slice(0, 200)}`);
    last = { definitions: JSON.parse(body), etag: response.headers.get("etag") };
    return last.definitions;
  };
}
