// Decides on the server, and lets the page count the goal for the same visitor. Run it beside the collector:
//   WAXWING_API_KEY=… npx waxwing serve examples/server
//   WAXWING_API_KEY=… node examples/server/server.mjs
import { randomUUID } from "node:crypto";
import { serve } from "@hono/node-server";
import { Hono } from "hono";
import { getCookie, setCookie } from "hono/cookie";
import { html } from "hono/html";
import { createClient } from "waxwing";

const url = process.env.WAXWING_URL ?? "http://127.0.0.1:4700";
const waxwing = await createClient({ url, apiKey: process.env.WAXWING_API_KEY });

const app = new Hono().get("/", (c) => {
  const known = getCookie(c, "waxwing_id");
  const vid = known && /^[\w-]{1,100}$/.test(known) ? known : randomUUID();
  // Not HttpOnly: the script reads it.
  setCookie(c, "waxwing_id", vid, { path: "/", sameSite: "Lax", maxAge: 365 * 86_400 });
  const { items } = waxwing.exec([{ a: "a-price" }], {
    vid,
    ua: c.req.header("user-agent"),
    DNT: c.req.header("dnt") === "1",
  });
  return c.html(html`<!doctype html><html lang="en"><script src="${url}/waxwing.js"></script>
    <meta name="viewport" content="width=device-width, initial-scale=1"><title>Coffee club</title>
    <body style="max-width: 32em; margin: 15vh auto; padding: 1em; font: 18px/1.5 system-ui; text-align: center">
    <p>Fresh beans at your door</p><h1>${items[0].md.offer}</h1>
    <button id="subscribe" style="padding: .6em 2em; font: inherit" onclick="this.textContent = 'Thank you'">Subscribe</button>`);
});

const server = serve(
  { fetch: app.fetch, hostname: "127.0.0.1", port: Number(process.env.PORT ?? 4703) },
  ({ port }) => console.log(`Open http://127.0.0.1:${port}`),
);

for (const signal of ["SIGINT", "SIGTERM"]) {
  process.once(signal, async () => {
    server.close();
    await waxwing.close();
    process.exit();
  });
}
