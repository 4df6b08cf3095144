import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { collector } from "../../../test/collector.ts";
import { writeFiles, writeProject } from "../../../test/projects.ts";
import { loadProject } from "../load.ts";
import { checkHooks } from "./check.ts";

const FLAG = { key: "f", defaultValue: 1 };
const NEEDS_TAG =
  'export const incremental = true; export function validateFlag(flag: { tags: string[] }) { if (!flag.tags.length) throw new Error("Add a tag") }';

async function check(body, hooks) {
  const files = {
    "flags/f.json": FLAG,
    "hooks/h.js": `export async function validateFlag(flag) { ${body} }`,
  };
  return checkHooks(await loadProject(writeProject({ hooks, files })), {});
}

test.each([
  [
    "await new Promise((done) => setTimeout(done, 5)); throw Error('No ' + flag.key)",
    {},
    /flags\/f.json:1:1: error: No f \(validateFlag in hooks\/h.js\)/,
  ],
  ["for (;;) try { for (;;); } catch {}", {}, /100 ms of CPU/],
  ["for (;;) await null", {}, /100 ms of CPU/],
  ["/(a+)+$/.test('a'.repeat(60) + '!')", { wallMs: 500 }, /stopped after its limit/],
  ["await new Promise(() => {})", { wallMs: 200 }, /200 ms of wall time/],
  [
    "const all = []; for (let i = 0; i < 60; i++) all.push(new Uint8Array(1e6))",
    { cpuMs: 4000 },
    /out of memory: the limit is 32 MB/,
  ],
  ["const down = () => 1 + down(); down()", {}, /stack overflow/],
  [
    "throw [typeof process, typeof globalThis.require, await fetch.constructor('return typeof process')()].join()",
    {},
    /undefined,undefined,undefined/,
  ],
  ["await import('node:fs')", {}, /Could not resolve "node:fs"/],
])("a hook that does %s fails the check", async (body, limits, message) => {
  await expect(check(body, limits)).rejects.toThrow(message);
});

test("the limits are settings", async () => {
  expect(
    await check("const all = []; for (let i = 0; i < 60; i++) all.push(new Uint8Array(1e6))", {
      cpuMs: 4000,
      memoryMb: 80,
    }),
  ).toEqual([]);
});

test("fetch reaches only listed hosts, also through a redirect, and only so many bytes", async () => {
  const start = async (handler) => {
    const server = createServer(handler).listen(0, "127.0.0.1");
    await once(server, "listening");
    onTestFinished(() => void server.close());
    return `127.0.0.1:${server.address().port}`;
  };
  const reached = [];
  const unlisted = await start(({ url }, response) => response.end(`${reached.push(url)}`));
  const listed = await start(({ url, method }, response) =>
    url === "/away"
      ? response.writeHead(302, { location: `http://${unlisted}/` }).end()
      : response.end(url === "/big" ? "x".repeat(600_000) : JSON.stringify({ method })),
  );
  const fetching = (address) =>
    `throw (await (await fetch("http://${address}", { method: "POST", body: "{}" })).json()).method`;
  const hosts = [listed];
  await expect(check(fetching(listed), { hosts })).rejects.toThrow("error: POST");
  await expect(check(fetching(`${listed}/big`), { hosts })).rejects.toThrow("larger than the limit");
  await expect(check(fetching(`${listed}/away`), { hosts })).rejects.toThrow("may not reach");
  await expect(check(fetching(unlisted))).rejects.toThrow("may not reach");
  expect(reached).toEqual([]);
});

test("an incremental hook lets through what git already has, and nothing new", async () => {
  const dir = writeProject({ files: { "flags/f.json": FLAG, "hooks/tags.ts": NEEDS_TAG } });
  const run = async () => checkHooks(await loadProject(dir), {});
  await expect(run()).rejects.toThrow("Add a tag");
  for (const command of ["init", "add .", "-c user.name=t -c user.email=t@example.com commit -m t"])
    execFileSync("git", command.split(" "), { cwd: dir, stdio: "ignore" });
  writeFiles(dir, { "flags/f.json": { ...FLAG, defaultValue: 2 } });
  expect(await run()).toMatchObject([{ warning: true }]);
  writeFiles(dir, { "flags/g.json": { ...FLAG, key: "g" } });
  await expect(run()).rejects.toThrow(/g.json:1:1: error: Add a tag/);
});

test("the Admin API refuses what a hook refuses", async () => {
  const strict =
    'export const validateRevision = (item, { comment }) => { if (!comment) throw Error("Say why") }; export const validateAgent = ({ name }) => { if (!name) throw Error("Name it") }';
  const { admin } = await collector({
    files: { "flags/f.json": FLAG, "hooks/tags.ts": NEEDS_TAG, "hooks/strict.js": strict },
  });
  const refusal = (cause) => ({ status: 422, err: expect.stringContaining(cause) });
  expect(await admin("PATCH flags/flag/f", { defaultValue: 2 })).toMatchObject(refusal("Say why"));
  expect(await admin("DELETE flags/flag/f")).toMatchObject(refusal("Say why"));
  expect(await admin("PUT flags/flag/g?comment=x", { defaultValue: 2 })).toMatchObject(refusal("Add a tag"));
  expect(await admin("PATCH agents/agent/a-test?comment=x", { coverage: 0.5 })).toMatchObject(
    refusal("Name it"),
  );
  expect((await admin("GET flags")).data).toEqual([FLAG]);
  expect(await admin("PATCH flags/flag/f?comment=x", { defaultValue: 2 })).toMatchObject({
    status: 200,
    warnings: [{ message: expect.stringContaining("Add a tag") }],
  });
});
