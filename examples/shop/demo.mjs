// Runs the shop beside `waxwing serve`. PORT sets the shop's port, and WAXWING_DB the database.
import { execFile, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { serve } from "@hono/node-server";
import { serveStatic } from "@hono/node-server/serve-static";
import { Hono } from "hono";
import { html } from "hono/html";
import { proxy } from "hono/proxy";
import { findChromium, HOW_TO_GET_CHROMIUM } from "../../dist/chromium.js";

import { simulateTraffic } from "./simulate.mjs";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const waxwing = (command) => [
  here("../../dist/cli.js"),
  command,
  here("."),
  ...(process.env.WAXWING_DB ? ["--db", process.env.WAXWING_DB] : []),
];

const collector = spawn(
  process.execPath,
  [...waxwing("serve"), "--port", process.env.PORT ? "0" : "4700", "--log-format", "text"],
  {
    stdio: ["ignore", "pipe", "inherit"],
  },
);
collector.on("exit", (code) => process.exit(code ?? 0));
process.on("exit", () => collector.kill());
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => collector.kill());
const [collectorUrl] = /http:\S+/.exec(await once(collector.stdout, "data"));

const key =
  process.env.WAXWING_ADMIN_KEY ||
  JSON.parse(readFileSync(here(".waxwing/keys.json"), "utf8")).WAXWING_ADMIN_KEY;
await simulateTraffic(collectorUrl, key);

/** Spares a newcomer from pasting the key. Only the address that this run prints knows the secret. */
const signInPath = `/dashboard/${randomUUID()}`;
async function signIn(c) {
  const session = await fetch(`${collectorUrl}/session`, {
    method: "POST",
    body: JSON.stringify({ key }),
    headers: { "content-type": "application/json" },
  });
  c.header("Set-Cookie", session.headers.get("set-cookie"));
  return c.redirect(collectorUrl);
}

const forward = (c) => proxy(collectorUrl + c.req.path, { raw: c.req.raw });

const shop = new Hono()
  .post("/events", forward)
  .get("/:file{waxwing[\\w-]*\\.js}", forward)
  .get("/waxwing-uploads/*", forward)
  .get(signInPath, signIn)
  .get("/new-visitor", (c) => {
    c.header("Set-Cookie", "waxwing_id=; Path=/; Max-Age=0");
    return c.redirect("/");
  })
  .get("/report", async (c) => {
    const { stdout } = await promisify(execFile)(process.execPath, waxwing("report"));
    return c.html(html`<!doctype html><html lang="en"><title>Report</title><link rel="stylesheet" href="/style.css">
      <header><a class="logo" href="/">Alder Coffee</a><nav><a href="/new-visitor">Come back as a new visitor</a></nav></header>
      <main><p class="muted">The output of <code>waxwing report examples/shop</code></p><pre>${stdout}</pre></main>`);
  })
  .use(serveStatic({ root: here("site") }));

const server = serve(
  { fetch: shop.fetch, hostname: "127.0.0.1", port: Number(process.env.PORT ?? 4701) },
  ({ port }) => {
    const url = `http://127.0.0.1:${port}`;
    console.log(`
Shop         ${url}/             add a coffee to the bag and click Buy
Dashboard    ${url}${signInPath}
Report       ${url}/report       or: npx waxwing report examples/shop
New visitor  ${url}/new-visitor  for a chance at the other variations

Press Ctrl+C to stop.`);
    const browser = findChromium();
    const hasScreen = process.platform !== "linux" || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
    if (!browser)
      console.log(`\nAny browser will do for the demo, but the tests need Chromium. ${HOW_TO_GET_CHROMIUM}`);
    else if (hasScreen && process.stdout.isTTY)
      spawn(browser, [url + signInPath, url], { stdio: "ignore", detached: true }).unref();
  },
);
server.on("error", (error) => {
  console.error(`${error.message}. Set PORT to use another.`);
  process.exit(1);
});
