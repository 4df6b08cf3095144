import { existsSync } from "node:fs";
import { extname, join } from "node:path";
import { serveStatic } from "@hono/node-server/serve-static";
import { Hono } from "hono";

/** Such as "/.env" or "/.git/config". */
const HIDDEN_PATH = /[/\\]\.(?!well-known)/;

/** Serves a folder as static hosts do: `/pricing` is `pricing.html`, and an app's routes get `index.html`. */
export function folderSite(root: string) {
  return new Hono()
    .use(async (c, next) => (HIDDEN_PATH.test(c.req.path) ? c.notFound() : next()))
    .get("*", async (c, next) => {
      // Relative links in a folder's page need the trailing slash.
      const { path } = c.req;
      const url = new URL(c.req.url);
      if (!path.endsWith("/") && existsSync(join(root, path, "index.html")))
        return c.redirect(`${url.origin}${url.pathname}/${url.search}`);
      await next();
    })
    .use(serveStatic({ root }))
    .use(serveStatic({ root, rewriteRequestPath: (path) => `${path.replace(/\/$/, "")}.html` }))
    .use((c, next) =>
      extname(c.req.path) || !c.req.header("accept")?.includes("text/html")
        ? next()
        : serveStatic({ root, path: "index.html" })(c, next),
    );
}
