import { request as httpRequest, type IncomingMessage } from "node:http";
import { request as httpsRequest } from "node:https";
import type { Duplex } from "node:stream";
import { proxy } from "hono/proxy";

/** Only the path and query come from the request, so no request can reach another host. */
const onSite = (site: URL, url: URL) => site.origin + url.pathname + url.search;

/** Drops what ties a cookie to the site's domain and to HTTPS. Prefixed names need `Secure`, which browsers accept on loopback. */
const localCookie = (cookie: string) =>
  /^__(host|secure)-/i.test(cookie)
    ? cookie.replace(/;\s*domain=[^;]*/gi, "")
    : cookie.replace(/;\s*(domain=[^;]*|secure|partitioned|samesite=none)\s*(?=;|$)/gi, "");

/** Points links and forms that name the site at the proxy. */
export function localLinks(html: string, site: URL, origin: string): string {
  const host = site.host.replace(/[.[\]]/g, "\\$&");
  return html.replace(
    new RegExp(`(\\s(?:href|src|action)=["']?)(?:https?:)?//${host}(?=[/"'?#\\s>])`, "gi"),
    `$1${origin}`,
  );
}

export async function fetchFromSite(site: URL, request: Request): Promise<Response> {
  const url = new URL(request.url);
  const headers = new Headers(request.headers);
  // A page must come whole for the script to be injected; fetch decompresses what it asks for.
  for (const name of ["host", "if-none-match", "if-modified-since", "accept-encoding"]) headers.delete(name);
  for (const name of ["origin", "referer"]) {
    const value = headers.get(name);
    if (value?.startsWith(url.origin)) headers.set(name, site.origin + value.slice(url.origin.length));
  }
  const response = await proxy(onSite(site, url), { raw: request, headers, redirect: "manual" });

  const location = response.headers.get("location");
  const target =
    location && URL.canParse(location, onSite(site, url)) ? new URL(location, onSite(site, url)) : undefined;
  if (target?.origin === site.origin)
    response.headers.set("location", url.origin + target.pathname + target.search + target.hash);
  const cookies = response.headers.getSetCookie();
  for (const name of ["set-cookie", "strict-transport-security", "alt-svc"]) response.headers.delete(name);
  for (const cookie of cookies) response.headers.append("set-cookie", localCookie(cookie));
  return response;
}

/** Passes a WebSocket through, such as a development server's own reload channel. */
export function upgradeToSite(site: URL, request: IncomingMessage, client: Duplex) {
  const send = site.protocol === "https:" ? httpsRequest : httpRequest;
  const upstream = send(site.origin, {
    path: request.url,
    headers: { ...request.headers, host: site.host, origin: site.origin },
  });
  upstream.on("upgrade", ({ rawHeaders }, socket, head) => {
    // Names and values alternate.
    const lines = rawHeaders.map((part, index) => (index % 2 === 0 ? `${part}: ` : `${part}\r\n`));
    client.write(`HTTP/1.1 101 Switching Protocols\r\n${lines.join("")}\r\n`);
    client.write(head);
    socket.on("error", () => client.destroy());
    socket.pipe(client);
    client.pipe(socket);
    client.on("close", () => socket.destroy());
  });
  upstream.on("response", () => client.destroy());
  upstream.on("error", () => client.destroy());
  upstream.end();
}
