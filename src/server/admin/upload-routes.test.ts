import { readdirSync, rmSync, symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { collector, KEYS } from "../../../test/collector.ts";
import { RASTERS, svg } from "../../../test/images.ts";
import { agent, tempFolder, writeFiles } from "../../../test/projects.ts";
import { MAX_UPLOAD_BYTES } from "../../core/uploads.ts";
import { MAX_FOLDER_BYTES } from "../../project/uploads/store.ts";

async function server(settings) {
  const started = await collector(settings);
  return {
    ...started,
    upload: (name, body, headers) =>
      started.admin(`POST uploads?name=${encodeURIComponent(name)}`, body, headers),
    get: (name, init) => started.app.request(`/waxwing-uploads/${name.replace("upload:", "")}`, init),
    stored: () => readdirSync(join(started.dir, "uploads")),
  };
}

test("an upload is kept once under a safe name, and served at once", async () => {
  const { upload, get, stored, dir } = await server();
  const large = Buffer.concat([RASTERS.jpg, Buffer.alloc(MAX_UPLOAD_BYTES - RASTERS.jpg.length, "abcdefg")]);
  const answers = await Promise.all([upload("../Café Menu.PNG", large), upload("Café menu.gif", large)]);
  const { address } = answers[0].data;
  expect(address).toMatch(/^upload:cafe-menu-[\da-f]{16}\.jpg$/);
  expect([answers[1].data, (await upload("other.jpg", large)).data]).toEqual([{ address }, { address }]);
  expect(stored()).toHaveLength(1);
  expect((await upload("写真.png", RASTERS.png)).data.address).toMatch(/^upload:image-\w{16}\.png$/);
  expect((await upload("a".repeat(300), RASTERS.gif)).data.address).toMatch(/^upload:a{40}-\w{16}\.gif$/);

  const response = await get(address);
  expect(large.equals(Buffer.from(await response.arrayBuffer()))).toBe(true);
  const headers = {
    "content-type": "image/jpeg",
    "content-length": String(large.length),
    "cache-control": "public, max-age=31536000, immutable",
    "access-control-allow-origin": "*",
    "cross-origin-resource-policy": "cross-origin",
    "content-security-policy": expect.stringMatching(/^sandbox; default-src 'none'/),
    "x-content-type-options": "nosniff",
  };
  expect(Object.fromEntries(response.headers)).toMatchObject(headers);
  expect(Object.fromEntries((await get(address, { method: "HEAD" })).headers)).toMatchObject(headers);
  expect((await get(address, { headers: { "if-none-match": response.headers.get("etag") } })).status).toBe(
    304,
  );

  truncateSync(join(dir, "uploads", address.replace("upload:", "")), 100);
  expect((await get(address)).status).toBe(404);
  await upload("again.jpg", large);
  expect((await get(address, { method: "HEAD" })).status).toBe(200);
});

test("a refused upload says why, and leaves nothing", async () => {
  const { upload, stored, dir } = await server({ files: { "uploads/filler.bin": "" } });
  const refusal = (status, cause) => ({ status, err: expect.stringMatching(cause) });
  const asReader = { authorization: `Bearer ${KEYS.read}` };
  expect(await upload("a.png", RASTERS.png, asReader)).toMatchObject(refusal(403, /read-only key/));
  expect(await upload("a.png", svg("<script/>"))).toMatchObject(refusal(422, /<script>/));
  expect(await upload("a.png")).toMatchObject(refusal(422, /empty/));
  truncateSync(join(dir, "uploads/filler.bin"), MAX_FOLDER_BYTES - 10);
  expect(await upload("a.png", RASTERS.png)).toMatchObject(refusal(409, /1,000 files or 250 MB/));
  expect(await upload("a.png", Buffer.alloc(MAX_UPLOAD_BYTES + 1))).toMatchObject(refusal(413, /5 MB/));
  expect(stored()).toEqual(["filler.bin"]);
  rmSync(join(dir, "uploads"), { recursive: true });
  writeFiles(dir, { uploads: "A file in the folder's place" });
  expect(await upload("a.png", RASTERS.png)).toMatchObject(refusal(503, /was not saved.*EEXIST/));
});

test("a file that was put there by hand is served only while it is fit", async () => {
  const { get, dir } = await server({ files: { "uploads/logo.svg": svg(), "private.svg": svg() } });
  expect((await get("logo.svg", { method: "HEAD" })).headers.get("cache-control")).toBe("public, max-age=60");
  writeFiles(dir, { "uploads/logo.svg": svg("<script/>") });
  symlinkSync(join(writeFiles(tempFolder(), { "a.svg": svg() }), "a.svg"), join(dir, "uploads/link.svg"));
  for (const name of ["logo.svg", "link.svg", "..%2Fprivate.svg", "missing.png"]) {
    const { status, headers } = await get(name);
    expect([name, status, headers.get("cache-control")]).toEqual([name, 404, "no-store"]);
  }
});

test("an agent whose image has gone is set aside until it is back, and can be stopped", async () => {
  const files = { "uploads/hero.png": RASTERS.png };
  const action = { module: "wa-set-image", selector: "img", src: "upload:hero.png" };
  const { admin, script, services, dir } = await server({ agents: [agent(action)], files });
  rmSync(join(dir, "uploads/hero.png"));
  await expect.poll(() => services.live.failure).toMatch(/no file uploads\/hero.png[\s\S]*last good state/);
  expect(await script()).toContain("hero.png");
  expect((await admin("PATCH agents/agent/a-test", { status: "stopped" })).status).toBe(200);
  expect(await script()).not.toContain("hero.png");
  writeFiles(dir, files);
  await expect.poll(() => services.live.failure).toBeUndefined();
});
