import { readAtMost } from "../../base/read-at-most.ts";
import type { HookCall } from "./protocol.ts";

const MAX_REDIRECTS = 5;

interface Request {
  url: string;
  method?: string;
  headers?: Record<string, string>;
  body?: string;
}

/** The only way out of the sandbox. Every address, after a redirect too, must be on a listed host. */
export async function guardedFetch(
  request: Request,
  { hosts, fetchKb }: HookCall["limits"],
  signal: AbortSignal,
) {
  let { method, headers, body } = request;
  let url = new URL(request.url);
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    if (!/^https?:$/.test(url.protocol) || !hosts.includes(url.host))
      throw new Error(
        `fetch may not reach ${url.host || url.protocol}: it is not in "hooks.hosts" of waxwing.json`,
      );
    const response = await fetch(url, { method, headers, body, signal, redirect: "manual" });
    const { status, statusText } = response;
    const next = status >= 300 && status < 400 && response.headers.get("location");
    if (!next) {
      const bytes = await readAtMost(response.body ?? [], fetchKb * 1024).catch((error) =>
        Promise.reject(new Error(`The answer of ${url.host} was refused: ${error.message}`)),
      );
      return {
        status,
        statusText,
        url: url.href,
        headers: Object.fromEntries(response.headers),
        body: bytes.toString(),
      };
    }
    await response.body?.cancel();
    const { origin } = url;
    url = new URL(next, url);
    // The headers may hold a key that was meant for the first host only.
    if (url.origin !== origin) headers = undefined;
    // 307 and 308 ask for the same request again. The earlier codes are followed with a GET.
    if (status < 307) {
      method = undefined;
      body = undefined;
    }
  }
  throw new Error("fetch was redirected too often");
}
