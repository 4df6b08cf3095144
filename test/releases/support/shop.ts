import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";

/** A site in front of a Waxwing server. It keeps the bodies that pass through it to `/events`. */
export class Shop {
  /** Scripts that the site, or a cache, has by itself. Others come from the server. */
  scripts = {};
  isCollectorDown = false;
  bodies = [];

  constructor(server, html) {
    this.upstream = server.url;
    this.html = html;
  }

  async start() {
    this.server = createServer((request, response) =>
      this.handle(request, response).catch(() => response.destroy()),
    ).listen(0, "127.0.0.1");
    await once(this.server, "listening");
    const { port } = this.server.address();
    this.address = `http://127.0.0.1:${port}`;
    // Chromium takes every name under localhost for loopback, and this one can have a cookie domain.
    this.url = `http://www.shop.localhost:${port}`;
    return this;
  }

  async handle(request, response) {
    const { pathname } = new URL(request.url, this.url);
    const send = (type, body) => response.writeHead(200, { "content-type": type }).end(body);
    const script = this.scripts[pathname.slice(1)];
    if (script) return send("text/javascript", script);
    if (pathname === "/blank") return send("text/html", "<!doctype html><title>No tag here</title>");
    if (!/\.js$|^\/events$|\/v3\//.test(pathname)) return send("text/html", this.html);
    if (pathname === "/events" && this.isCollectorDown) return response.writeHead(503).end();

    const body = request.method === "POST" ? await text(request) : undefined;
    const passed = ["authorization", "content-type", "origin", "user-agent"].filter(
      (name) => request.headers[name],
    );
    const headers = Object.fromEntries(passed.map((name) => [name, request.headers[name]]));
    const answer = await fetch(this.upstream + request.url, { method: request.method, headers, body });
    if (pathname === "/events") this.bodies.push({ type: headers["content-type"], body: JSON.parse(body) });
    response.writeHead(answer.status, { "content-type": answer.headers.get("content-type") ?? "text/plain" });
    response.end(await answer.text());
  }

  get events() {
    return this.bodies.flatMap(({ body }) => body).flatMap(({ events }) => events);
  }

  async stop() {
    this.server.closeAllConnections();
    await new Promise((resolve) => this.server.close(resolve));
  }
}
