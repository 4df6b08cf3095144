import { readFile } from "node:fs/promises";
import { Hono } from "hono";
import { packagePath } from "../base/package-root.ts";
import { type Asset, sendAsset, toAsset } from "./http/assets.ts";

const HEADERS = {
  "Content-Security-Policy":
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  "Referrer-Policy": "no-referrer",
  "X-Frame-Options": "DENY",
  "Cache-Control": "no-cache",
};

// Its addresses are relative, so that it also works under a proxy's path.
const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>Waxwing</title>
<link rel="icon" href="data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 24 24'%3E%3Cpath fill='%23c2410c' d='M2 4l9 4 4-3 7 4-5 2-3 7-9 3 4-7z'/%3E%3C/svg%3E">
<link rel="stylesheet" href="dashboard/app.css">
<script type="module" src="dashboard/app.js"></script>
<body><div id="app"></div><noscript>The dashboard needs JavaScript.</noscript></body>
</html>
`;

async function readAsset(name: string) {
  const text = await readFile(packagePath("dist/dashboard", name), "utf8").catch(() => undefined);
  if (text === undefined) return undefined;
  return toAsset(text, name.endsWith(".css") ? "text/css" : "text/javascript");
}

/** The dashboard's page and files. They hold no data: that comes from the Admin API, after a sign-in. */
export function dashboardRoutes() {
  const assets = new Map<string, Asset>();
  return new Hono()
    .get("/", (c) => c.html(PAGE, 200, HEADERS))
    .get("/dashboard/:file{[\\w-]+\\.(?:js|css)}", async (c) => {
      const name = c.req.param("file");
      const asset = assets.get(name) ?? (await readAsset(name));
      if (!asset) return c.notFound();
      assets.set(name, asset);
      return sendAsset(c, asset, "no-cache");
    });
}
