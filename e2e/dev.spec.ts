import { createHash } from "node:crypto";
import { get } from "node:http";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { agent, setText, tempFolder, writeFiles, writeProject } from "../test/projects.ts";
import { CLI, startServer } from "./support/cli.ts";
import { test as base, expect } from "./support/fixtures.ts";
import { page as html, Site } from "./support/site.ts";

const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  dev: async ({}, use) => {
    let server = null;
    await use(async (dir, site) => {
      server = await startServer([CLI, "dev", dir, "--site", site, "--port", "0"]);
      return server.url;
    });
    expect(await server.stop()).toBe(0);
  },
});

const project = (text, url = "https://shop.example/pricing") => ({
  cookieDomain: ".shop.example",
  agents: [agent(setText("h1", text), { conds: [["${v.loc.qx}", "is", url]] })],
});

test("a folder is served with the script; saves show, and a failed build keeps the last good one", async ({
  page,
  dev,
}) => {
  const dir = writeProject(project("First"));
  const folder = writeFiles(tempFolder(), { "pricing.html": html("<h1>Original</h1>"), ".env": "secret" });
  const url = await dev(dir, folder);
  await page.goto(`${url}/pricing`);
  await expect(page.locator("h1")).toHaveText("First");
  writeProject(project("Second"), dir);
  await expect(page.locator("h1")).toHaveText("Second");

  writeFiles(dir, { "agents/000.json": '{ "code": <b> }' });
  await expect(page.getByRole("alert")).toContainText("agents/000.json:1:11");
  await page.reload();
  await expect(page.getByRole("alert")).toBeVisible();
  await expect(page.locator("h1")).toHaveText("Second");
  writeProject(project("Third"), dir);
  await expect(page.locator("h1")).toHaveText("Third");
  await expect(page.getByRole("alert")).toHaveCount(0);

  writeFiles(folder, { "pricing.html": html("<h1>Original</h1><p>Edited</p>") });
  await expect(page.locator("body > p")).toHaveText("Edited");
  expect((await fetch(`${url}/.env`)).status).toBe(404);
});

for (const [encoding, compress, policy] of [
  [
    "gzip",
    gzipSync,
    "default-src 'none'; script-src 'nonce-site' 'strict-dynamic'; require-trusted-types-for 'script'; trusted-types site",
  ],
  ["br", brotliCompressSync, "default-src 'none'; script-src 'unsafe-inline'"],
]) {
  test(`the proxy copes with ${encoding}, redirects, cookies, a legacy encoding and "${policy}"`, async ({
    page,
    site,
    dev,
  }) => {
    site.routes["/login"] = (response) =>
      response
        .writeHead(302, {
          location: `${site.url}/pricing`,
          "set-cookie": ["user=known; Domain=shop.example; Secure; SameSite=None", "b=2"],
        })
        .end();
    site.routes["/pricing"] = (response, request) => {
      const body = `<!-- <head> --><!doctype html><html><head><meta charset="windows-1252"><link rel="icon" href="data:,"></head><h1>Original</h1><p>café ${/user=\w+; b=2/.exec(request.headers.cookie)}</p><a href="${site.url}/next">Next</a><script nonce="site">document.title = "ran"</script>`;
      response
        .writeHead(200, { "content-encoding": encoding, "content-security-policy": policy })
        .end(compress(Buffer.from(body, "latin1")));
    };
    const dir = writeProject(project("First", `${site.url}/pricing`));
    const url = await dev(dir, site.url);
    await page.goto(`${url}/login`);
    await expect(page).toHaveURL(`${url}/pricing`);
    await expect(page.locator("body > :is(h1, p)")).toHaveText(["First", "café user=known; b=2"]);
    await expect(page.locator("a")).toHaveAttribute("href", `${url}/next`);
    expect(await page.evaluate(() => [document.title, document.compatMode])).toEqual(["ran", "CSS1Compat"]);
    writeProject(project("Second", `${site.url}/pricing`), dir);
    await expect(page.locator("h1")).toHaveText("Second");
    expect(site.attempts).toEqual([]);
  });
}

test("the proxy passes posts and WebSockets, and reaches only the named site", async ({
  page,
  site,
  dev,
}) => {
  const other = await new Site().start();
  site.routes["/echo"] = (response, request) =>
    request.pipe(response.setHeader("content-type", "text/plain"));
  site.routes["/away"] = (response) => response.writeHead(302, { location: other.url }).end();
  site.server.on("upgrade", ({ headers }, socket) => {
    const accept = createHash("sha1")
      .update(`${headers["sec-websocket-key"]}258EAFA5-E914-47DA-95CA-C5AB0DC85B11`)
      .digest("base64");
    socket.end(
      Buffer.from(
        `HTTP/1.1 101 OK\r\nUpgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Accept: ${accept}\r\n\r\n\x81\x02hi`,
        "latin1",
      ),
    );
    socket.resume();
  });
  const url = await dev(writeProject(project("First")), site.url);
  expect(await (await fetch(`${url}/echo`, { method: "POST", body: "hello" })).text()).toBe("hello");
  await page.goto(url);
  expect(
    await page.evaluate(
      () =>
        new Promise((resolve) =>
          new WebSocket(`ws://${location.host}/live`).addEventListener("message", ({ data }) =>
            resolve(data),
          ),
        ),
    ),
  ).toBe("hi");

  const statusOf = (options) =>
    new Promise((resolve) => get(url, options, (response) => resolve(response.resume().statusCode)));
  for (const path of [`//127.0.0.1:${other.port}/`, `${other.url}/`, "/away"]) await statusOf({ path });
  expect(await statusOf({ headers: { host: "rebound.example" } })).toBe(403);
  expect(other.requested).toEqual([]);
  await other.stop();
});
