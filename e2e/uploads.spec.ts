import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { QaSession } from "../src/qa/playwright/session.ts";
import { RASTERS, svg } from "../test/images.ts";
import { agent, tempFolder, writeFiles, writeProject } from "../test/projects.ts";
import { CLI, startServer, waxwing } from "./support/cli.ts";
import { expect, test } from "./support/fixtures.ts";
import { page as html } from "./support/site.ts";

const BODY = `<style>img, div { display: block; width: 20px; height: 20px }</style>
  <img id="swapped"><img id="attribute"><div id="style"></div><div id="sheet"></div><p>Text</p>`;

const actionsWith = (address) => [
  { module: "wa-set-image", selector: "#swapped", src: address },
  { module: "wa-set-attr", selector: "#attribute", name: "srcset", value: `${address} 1x, ${address} 2x` },
  { module: "wa-set-style", selector: "#style", style: { background: `url(${address})` } },
  { module: "wa-css", css: `#sheet { background: url("${address}") }` },
  { module: "wa-insert", selector: "p", html: `<img src="${address}" alt="${address}">` },
];

/** Each of the five boxes is painted in the image's red. */
async function expectImages(page) {
  const colours = async () => {
    const { data, width } = PNG.sync.read(
      await page.screenshot({ clip: { x: 0, y: 0, width: 40, height: 200 } }),
    );
    const tops = await page.locator("img, div[id]").evaluateAll((boxes) => boxes.map((box) => box.offsetTop));
    return tops.map((top) => data.readUInt32BE(((top + 10) * width + 18) * 4).toString(16));
  };
  await expect.poll(colours).toEqual(Array(5).fill("ff0000ff"));
}

test("a visitor sees an image that was uploaded to serve, and a hostile SVG runs nothing", async ({
  page,
  site,
}) => {
  const dir = writeProject();
  const key = "an-admin-key-for-this-test";
  const server = await startServer([CLI, "serve", dir, "--port", "0"], { WAXWING_ADMIN_KEY: key });
  try {
    const send = async (method, path, body) =>
      (
        await fetch(`${server.url}/admin/default/${path}`, {
          method,
          body,
          headers: { authorization: `Bearer ${key}` },
        })
      ).json();
    writeProject({ endpoint: `${server.url}/events` }, dir);
    const { address } = (await send("POST", "uploads?name=Hero.png", RASTERS.png)).data;
    expect(
      (await send("PUT", "agents/agent/a-test", JSON.stringify(agent(actionsWith(address))))).status,
    ).toBe(200);

    const script = await (await fetch(`${server.url}/waxwing.js`)).text();
    site.routes["/cache/3fa9.js"] = script;
    site.routes["/tag"] = html(BODY, `<script src="${server.url}/waxwing.js?from=/a/b"></script>`);
    site.routes["/renamed"] = html(BODY, '<script src="/cache/3fa9.js"></script>');
    site.routes["/inline"] = html(BODY, `<script>${script}</script>`);
    for (const path of ["/tag", "/renamed", "/inline", "/tag?waxwing-qa=1"]) {
      await page.goto(site.url + path);
      await expectImages(page);
    }
    await expect(page.locator("p + img")).toHaveAttribute("alt", address);

    const hostile = svg("<script>window.ran = true</script>");
    const runsAt = async (url) => {
      await page.goto(url);
      return page.evaluate(() => !!window.ran);
    };
    site.routes["/unguarded.svg"] = (response) =>
      response.setHeader("content-type", "image/svg+xml").end(hostile);
    expect(await runsAt(`${site.url}/unguarded.svg`)).toBe(true);
    expect((await send("POST", "uploads?name=logo.svg", hostile)).status).toBe(422);
    writeFiles(dir, { "uploads/logo.svg": hostile });
    expect(await runsAt(`${server.url}/waxwing-uploads/logo.svg`)).toBe(false);
    expect(await waxwing("check", dir)).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/uploads\/logo.svg:1:1: error: .*<script>/),
    });
  } finally {
    await server.stop();
  }
});

test("build writes the images in use beside the script, and dev serves them", async ({ page, site }) => {
  const files = { "uploads/hero.png": RASTERS.png, "uploads/unused.gif": RASTERS.gif };
  const dir = writeProject({ agents: [agent(actionsWith("upload:hero.png"))], files });
  expect((await waxwing("build", dir)).code).toBe(0);
  expect(readdirSync(join(dir, "dist/waxwing-uploads"))).toEqual(["hero.png"]);
  for (const name of ["waxwing.js", "waxwing-uploads/hero.png"])
    site.routes[`/ab/${name}`] = (response) => response.end(readFileSync(join(dir, "dist", name)));
  site.routes["/shop/"] = html(BODY, '<script src="/ab/waxwing.js"></script>');
  await page.goto(`${site.url}/shop/`);
  await expectImages(page);

  const folder = writeFiles(tempFolder(), { "index.html": html(BODY) });
  const dev = await startServer([CLI, "dev", dir, "--site", folder, "--port", "0"]);
  try {
    await page.goto(dev.url);
    await expectImages(page);
  } finally {
    await dev.stop();
  }
});

test("a QA session shows images that are not published yet", async ({ context, page, site }) => {
  await site.publish(
    { agents: [agent(actionsWith("upload:hero.png"))], files: { "uploads/hero.png": RASTERS.png } },
    BODY,
  );
  await QaSession.start(context, { uploads: site.build.uploads });
  await page.goto(site.url);
  await expectImages(page);
});
