import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { compile } from "../../dist/index.js";
import { writeProject } from "../../test/projects.ts";

export const TAG = '<script src="/waxwing.js"></script>';

export const page = (body, head = TAG) =>
  `<!doctype html><html><head><meta charset="utf-8"><link rel="icon" href="data:,">${head}</head><body>${body}</body></html>`;

/** A site with a built script and an endpoint that keeps what it gets. */
export class Site {
  /** By path, with "*" for the rest: a body, or a request handler. */
  routes = {};
  headers = {};
  /** The endpoint's answer, or "down" to drop the connection. */
  status = 200;
  attempts = [];
  batches = [];
  requested = [];

  async start() {
    this.server = createServer((request, response) => this.handle(request, response).catch(() => {})).listen(
      0,
      "127.0.0.1",
    );
    await once(this.server, "listening");
    this.port = this.server.address().port;
    this.url = `http://127.0.0.1:${this.port}`;
    return this;
  }

  /** Builds the script from `project`, and serves `body` on every other path. */
  async publish(project, body) {
    this.dir = writeProject(project);
    this.build = await compile(this.dir);
    if (body !== undefined) this.routes["*"] = page(body);
  }

  async handle(request, response) {
    const path = new URL(request.url, this.url).pathname;
    this.requested.push(path);
    if (path === "/events") {
      const batch = JSON.parse(await text(request));
      this.attempts.push({ batch, time: Date.now(), headers: request.headers });
      if (this.status === "down") return request.socket.destroy();
      if (this.status === 200) this.batches.push(batch);
      return response.writeHead(this.status, { "access-control-allow-origin": "*" }).end();
    }
    const route = this.routes[path] ?? this.build?.files[path.slice(1)] ?? this.routes["*"] ?? "";
    response.setHeader(
      "content-type",
      path.endsWith(".js") ? "text/javascript" : path.endsWith(".css") ? "text/css" : "text/html",
    );
    for (const [name, value] of Object.entries(this.headers)) response.setHeader(name, value);
    if (typeof route === "function") await route(response, request);
    else response.end(route);
  }

  /** The same site under another name. Chromium takes every name under "localhost" for this machine. */
  at(name) {
    return `http://${name}.localhost:${this.port}`;
  }

  /** Once each, as any endpoint must count them. */
  received(list) {
    const all = this.batches.flatMap(({ [list]: events = [], vid, qa }) =>
      events.map((event) => ({ ...event, vid, qa })),
    );
    return [...new Map(all.map((event) => [event.id, event])).values()];
  }

  get events() {
    return this.received("events");
  }

  get leftOut() {
    return this.received("leftOut");
  }

  get visitors() {
    return [...new Set(this.events.map(({ vid }) => vid))];
  }

  get selections() {
    return this.events.filter((event) => event.p).map(({ a, c }) => `${a}:${c}`);
  }

  get goals() {
    return this.events.filter((event) => event.g).map(({ g, v, sels }) => ({ g, v, sels }));
  }

  get errors() {
    return this.events.filter((event) => event.err).map(({ err }) => err);
  }

  async stop() {
    this.server.closeAllConnections();
    await new Promise((resolve) => this.server.close(resolve));
  }
}
