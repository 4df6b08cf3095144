import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { collector } from "../../../test/collector.ts";
import { agent, setText, tempFolder, writeFiles, writeProject } from "../../../test/projects.ts";
import { loadProject } from "../../project/load.ts";

const ONE = agent(setText("h1", "First headline"), {}, { code: "a-one", goal: "g" });
const TWO = agent(
  [setText("h2", "Second headline"), { module: "wa-script", file: "two.js" }],
  {},
  { code: "a-two" },
);
const GOALS = [{ code: "g", agents: ["a-one", "a-two"] }];
const STOP = { status: "stopped" };

const shop = () =>
  writeProject({
    goals: GOALS,
    audiences: [{ code: "staff", file: "staff.csv" }],
    files: { "agents/a-one.json": ONE, "agents/a-two.json": TWO, "agents/two.js": "go()", "staff.csv": "7" },
  });
const read = (dir, file) => readFileSync(join(dir, file), "utf8");
const headlines = async (server) => (await server.script()).match(/(First|Second) headline/g)?.sort() ?? [];

const MISHAPS = {
  "a half-written agent": ["agents/a-two.json", JSON.stringify(TWO).slice(0, 90)],
  "an empty agent": ["agents/a-two.json", ""],
  "an agent with a wrong value": ["agents/a-two.json", { ...TWO, coverage: 50 }],
  "a broken script": ["agents/two.js", "go(("],
  "a stray copy": ["agents/a-one copy.json", ONE],
  "a half-written flag": ["flags/new.json", '{"key": "new",'],
  "half-written settings": ["waxwing.json", '{"endpoint": "/ev'],
  "a spoilt list": ["staff.csv", "1.2E+15"],
  "a deleted agent that a goal names": ["agents/a-two.json"],
};

test.each(Object.entries(MISHAPS))(
  "with %s, serve restarts as it was, and every test stops",
  async (_, [file, text]) => {
    const dir = shop();
    await (await collector({}, { dir })).close();
    if (text === undefined) rmSync(join(dir, file));
    else writeFiles(dir, { [file]: text });
    await expect(loadProject(dir)).rejects.toThrow("found");

    const server = await collector({}, { dir });
    expect(await headlines(server)).toEqual(["First headline", "Second headline"]);
    expect((await server.admin("GET overview")).data.setAside).toHaveLength(1);
    expect((await server.admin("GET goals?served=true")).data).toEqual(GOALS);
    for (const code of ["a-one", "a-two"])
      expect(await server.admin(`PATCH agents/agent/${code}`, STOP)).toMatchObject({
        status: 200,
        data: STOP,
      });
    expect(await headlines(server)).toEqual([]);
    await server.close();
    expect(await headlines(await collector({}, { dir }))).toEqual([]);
  },
);

test("a stop that is written on disk takes effect beside a broken file", async () => {
  const server = await collector({}, { dir: shop() });
  writeFiles(server.dir, { "agents/a-one.json": { ...ONE, ...STOP } });
  rmSync(join(server.dir, "agents/a-two.json"));
  await server.services.live.reload();
  expect(await headlines(server)).toEqual(["Second headline"]);
});

test("the API repairs a broken file and keeps its text, and deletes one that was never good", async () => {
  const { admin, dir } = await collector({}, { dir: shop() });
  writeFiles(dir, {
    "agents/a-two.json": '{"code": "a-two", "name": "Begun',
    "agents/x.json": '{"code": "a-new", ',
  });
  expect((await admin("GET agents/agent/a-new")).status).toBe(422);
  expect((await admin("PUT agents/agent/a-two", TWO)).status).toBe(200);
  expect((await admin("GET agents/agent/a-two/revisions/1")).data.text).toContain("Begun");
  expect((await admin("DELETE agents/agent/a-new")).status).toBe(200);
  expect((await loadProject(dir)).agents.map(({ file }) => file)).toEqual([
    "agents/a-one.json",
    "agents/a-two.json",
  ]);
  expect((await admin("GET overview")).data.setAside).toEqual([]);
});

test("a broken file that no server has seen is left out, although a goal names it", async () => {
  const server = await collector({}, { dir: writeFiles(shop(), { "agents/a-two.json": "{" }) });
  expect(await headlines(server)).toEqual(["First headline"]);
  expect(server.logged.join()).toContain("agents/a-two.json is set aside: it is left out");
});

test.each([
  ["revisions cannot be kept", 503, { ".waxwing/revisions": "" }],
  ["a hook is half-written", 422, { "hooks/rules.js": "export function validateAgent(" }],
])("while %s, a stop goes ahead and a launch changes nothing", async (_, status, files) => {
  const server = await collector({}, { dir: writeFiles(shop(), files) });
  expect(await server.admin("PATCH agents/agent/a-one", STOP)).toMatchObject({ status: 200, warnings: [{}] });
  const stopped = read(server.dir, "agents/a-one.json");
  expect((await server.admin("PATCH agents/agent/a-one", { status: "running" })).status).toBe(status);
  expect([read(server.dir, "agents/a-one.json"), await headlines(server)]).toEqual([
    stopped,
    ["Second headline"],
  ]);
});

test("a stop needs no lock", async () => {
  const dir = shop();
  writeFileSync(join(dir, ".waxwing"), "");
  const { admin } = await collector({}, { dir });
  expect((await admin("PATCH agents/agent/a-one", { name: "New" })).status).toBe(503);
  expect((await admin("PATCH agents/agent/a-one", STOP)).status).toBe(200);
});

test("an agent and its goals are changed together, or neither is", async () => {
  const { admin, dir } = await collector({}, { dir: shop() });
  const change = {
    agent: { code: "a-one", value: null },
    goals: { value: [{ code: "g", agents: ["a-two"] }] },
  };
  writeFiles(dir, { ".waxwing/revisions/settings": "" });
  expect((await admin("POST changes", change)).status).toBe(503);
  expect((await admin("GET agents/agent/a-one/revisions")).data).toMatchObject([{ deleted: false }]);
  rmSync(join(dir, ".waxwing/revisions/settings"));
  expect((await admin("POST changes", { ...change, agent: { ...change.agent, etag: '"old"' } })).status).toBe(
    412,
  );
  expect((await admin("GET goals")).data).toEqual(GOALS);

  expect((await admin("POST changes", change)).status).toBe(200);
  expect([existsSync(join(dir, "agents/a-one.json")), (await admin("GET goals")).data]).toEqual([
    false,
    change.goals.value,
  ]);
});

test("a stop on disk takes effect after the whole folder has been replaced", async () => {
  const server = await collector({}, { dir: shop() });
  renameSync(server.dir, join(tempFolder(), "old"));
  renameSync(writeFiles(shop(), { "agents/a-one.json": { ...ONE, ...STOP } }), server.dir);
  await expect.poll(() => headlines(server), { timeout: 20_000 }).toEqual(["Second headline"]);
  writeFiles(server.dir, { "agents/a-two.json": { ...TWO, ...STOP } });
  await expect.poll(() => headlines(server), { timeout: 20_000 }).toEqual([]);
});

test("a stop on disk holds although its file has a slip", async () => {
  const server = await collector({}, { dir: shop() });
  writeFiles(server.dir, { "agents/a-one.json": { ...ONE, ...STOP, nmae: "One" } });
  await server.services.live.reload();
  expect([await headlines(server), server.services.live.failure]).toEqual([
    ["Second headline"],
    expect.stringContaining("nmae"),
  ]);
});

test("a stray copy never brings a stopped test back", async () => {
  const files = { "agents/a-one.json": { ...ONE, ...STOP }, "agents/a-one copy.json": ONE };
  const server = await collector({}, { dir: writeFiles(shop(), files) });
  expect(await server.admin("DELETE agents/agent/a-one")).toMatchObject({
    status: 422,
    err: expect.stringContaining("copy.json"),
  });
  expect(await headlines(server)).toEqual(["Second headline"]);
});
