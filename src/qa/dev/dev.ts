import { randomUUID } from "node:crypto";
import { EventEmitter } from "node:events";
import { statSync } from "node:fs";
import { createServer } from "node:http";
import { resolve } from "node:path";
import type { Duplex } from "node:stream";
import { getRequestListener } from "@hono/node-server";
import { Hono } from "hono";
import { streamSSE } from "hono/streaming";
import { UserError } from "../../base/user-error.ts";
import { bundle } from "../../compile/bundle/bundle.ts";
import { SCRIPT_FILE } from "../../compile/compile.ts";
import { compileStandIn } from "../../compile/stand-in.ts";
import { PUBLIC_UPLOADS } from "../../core/uploads.ts";
import { isWebAddress } from "../../core/web-address.ts";
import { PROJECT_FILES, watchFolder } from "../../project/files/watch.ts";
import { loadProject } from "../../project/load.ts";
import { type Listening, listen } from "../../server/http/listen.ts";
import { sendUpload } from "../../server/send-upload.ts";
import { amendPolicy, NONCE } from "./csp.ts";
import { injectTags, isHtml } from "./inject.ts";
import { folderSite } from "./site-folder.ts";
import { fetchFromSite, localLinks, upgradeToSite } from "./site-proxy.ts";

const BASE = "/__waxwing";

/** Guards against DNS rebinding: another site could point its own domain at this computer, and read the drafts. */
const isLoopback = (host = "") => /^(127\.0\.0\.1|localhost)(:\d+)?$/.test(host);

export interface DevOptions {
  /** A URL to proxy, or a folder to serve. */
  site: string;
  port: number;
  log(message: string): void;
}

const javascript = (code: string) =>
  new Response(code, { headers: { "content-type": "text/javascript", "cache-control": "no-store" } });

/** The site's response, with our two scripts in it if it is a page. */
async function withScripts(
  request: Request,
  response: Response,
  revision: string,
  remote?: URL,
): Promise<Response> {
  const { status } = response;
  const headers = new Headers(response.headers);
  // Otherwise the browser would keep one site's redirects and files for the next that runs on this port.
  headers.set("cache-control", "no-store");
  const isFetchedByScript = request.headers.get("sec-fetch-dest") === "empty";
  const isPage = isHtml(headers.get("content-type")) && response.body && !isFetchedByScript;
  if (!isPage) return new Response(response.body, { status, headers });

  for (const name of ["content-security-policy", "content-security-policy-report-only"]) {
    const policy = headers.get(name);
    if (policy) headers.set(name, amendPolicy(policy, remote?.host));
  }
  headers.delete("content-length");
  const tags = [SCRIPT_FILE, `client.js?revision=${revision}`].map(
    (file) => `<script nonce="${NONCE}" src="${BASE}/${file}"></script>`,
  );
  const edit = (html: string) => (remote ? localLinks(html, remote, new URL(request.url).origin) : html);
  const page = injectTags(new Uint8Array(await response.arrayBuffer()), tags.join(""), edit);
  return new Response(page, { status, headers });
}

/** Serves the user's site with the QA build injected, and reloads its pages on every change. */
export async function dev(dir: string, { site, port, log }: DevOptions): Promise<Listening> {
  const remote = isWebAddress(site) ? new URL(site) : undefined;
  if (!remote && !statSync(site, { throwIfNoEntry: false })?.isDirectory()) {
    throw new UserError(
      `--site "${site}" is neither a folder nor a URL that starts with http:// or https://.`,
    );
  }
  const build = async () =>
    compileStandIn(await loadProject(dir), { endpoint: `${BASE}/events`, origin: remote?.origin });
  let files = await build();
  const client = await bundle(
    { source: 'import "./snippet/tools/dev-client.ts"', functions: [] },
    { quick: true },
  );

  let status: { revision: string; error?: string } = { revision: randomUUID() };
  const changes = new EventEmitter().setMaxListeners(0);
  async function rebuild() {
    try {
      files = await build();
      status = { revision: randomUUID() };
    } catch (error) {
      status = { ...status, error: (error as Error).message };
    }
    log(status.error ?? "Rebuilt.");
    changes.emit("change");
  }

  const folder = remote ? undefined : folderSite(resolve(site));
  async function fromSite(request: Request): Promise<Response> {
    const response = remote ? await fetchFromSite(remote, request) : await (folder as Hono).fetch(request);
    return withScripts(request, response, status.revision, remote);
  }

  const app = new Hono()
    .use(async (c, next) =>
      isLoopback(new URL(c.req.url).host) ? next() : c.text("waxwing dev answers only on 127.0.0.1.", 403),
    )
    .get(`${BASE}/changes`, (c) =>
      streamSSE(c, async (stream) => {
        const send = () => stream.writeSSE({ data: JSON.stringify(status) });
        changes.on("change", send);
        await send();
        await new Promise<void>((done) => stream.onAbort(done));
        changes.off("change", send);
      }),
    )
    .post(`${BASE}/events`, (c) => c.body(null, 204))
    .get(`${BASE}/client.js`, () => javascript(client.code))
    .get(`${BASE}/${PUBLIC_UPLOADS}:name`, (c) => sendUpload(c, dir, c.req.param("name"), "no-store"))
    .get(`${BASE}/:file{.+\\.js}`, (c) => {
      const code = files[c.req.param("file")];
      return code ? javascript(code) : c.notFound();
    })
    // The site's own tag would find ours running and do nothing; in a folder it would also be a 404.
    .get(`/${SCRIPT_FILE}`, () => javascript(""))
    .all("*", (c) => fromSite(c.req.raw))
    .onError((error, c) =>
      c.text(
        `waxwing dev could not fetch ${site}: ${(error.cause as Error | undefined)?.message ?? error.message}`,
        502,
      ),
    );

  const sockets = new Set<Duplex>();
  const server = createServer(getRequestListener(app.fetch)).on("upgrade", (request, socket) => {
    sockets.add(socket);
    socket.on("close", () => sockets.delete(socket));
    // Without a listener, a connection that the browser resets would end the process.
    socket.on("error", () => {});
    const isOurs =
      isLoopback(request.headers.host) && request.headers.origin === `http://${request.headers.host}`;
    if (remote && isOurs && request.url?.startsWith("/")) upgradeToSite(remote, request, socket);
    else socket.destroy();
  });
  const listening = await listen(server, port, "127.0.0.1");
  const stops = [await watchFolder(resolve(dir), PROJECT_FILES, rebuild)];
  if (!remote) stops.push(await watchFolder(resolve(site), /\.(html?|css|m?js|svg)$/i, rebuild));
  return {
    url: listening.url + (remote ? remote.pathname + remote.search : "/"),
    async close() {
      await Promise.all(stops.map((stop) => stop()));
      for (const socket of sockets) socket.destroy();
      server.closeAllConnections();
      await listening.close();
    },
  };
}
