import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { collector, KEYS } from "../../../test/collector.ts";
import { agent, EVEN, script, setText, tempFolder, writeFiles } from "../../../test/projects.ts";

const AGENT = "agents/agent/a-test";
const saying = (text, fields) => agent(setText("h1", text), {}, fields);
const read = (dir, file) => readFileSync(join(dir, file), "utf8");

test("a pasted agent is saved and live when the answer comes, and can be deleted", async () => {
  const { admin, script: served, dir } = await collector();
  const pasted = JSON.stringify(saying("Pasted headline", { code: " a-new" }), null, 2)
    .replace('"running",', '"running", // or paused')
    .replace(/\n}$/, ",\n}");
  expect(await admin("PUT agents/agent/a-new", pasted)).toMatchObject({
    status: 200,
    created: true,
    data: { code: "a-new" },
  });
  expect(await served()).toContain("Pasted headline");
  expect((await admin("GET agents")).data.map(({ code }) => code)).toEqual(["a-test", "a-new"]);
  await admin("PATCH agents/agent/a-new", { status: "stopped" });
  expect(await served()).not.toContain("Pasted headline");
  await admin("DELETE agents/agent/a-new");
  expect([(await admin("GET agents/agent/a-new")).status, readdirSync(join(dir, "agents"))]).toEqual([
    404,
    ["000.json"],
  ]);
});

test("an invalid write names its place and cause, and changes nothing", async () => {
  const { admin, script: served, dir } = await collector({ goals: [{ code: "g", agents: ["a-test"] }] });
  const before = [read(dir, "agents/000.json"), await served()];
  const failing = { tests: [{ qualifies: false }] };
  for (const [status, cause, line, body] of [
    [400, /body:1:9: .*Expected a value/, `PUT ${AGENT}`, '{"ctx": ,}'],
    [400, /not "a-test"/, `PUT ${AGENT}`, saying("x", { code: "other" })],
    [400, /not a valid code/, "PUT agents/agent/..%2Fwaxwing", {}],
    [422, /000.json:\d+:\d+: .*Invalid selector/, `PUT ${AGENT}`, agent(setText("h1[", "x"))],
    [422, /Express and API/, `PUT ${AGENT}`, { choices: EVEN }],
    [422, /Test 1 failed/, `PATCH ${AGENT}`, failing],
    [422, /waxwing.json.*no agent "a-test"/, `DELETE ${AGENT}`],
    [413, /1 MB/, `PUT ${AGENT}`, " ".repeat(1_100_000)],
  ])
    expect(await admin(line, body)).toMatchObject({ status, err: expect.stringMatching(cause) });
  expect([read(dir, "agents/000.json"), await served()]).toEqual(before);
  expect((await admin(`PATCH ${AGENT}`, { coverage: 50 })).problems).toMatchObject([{ path: ["coverage"] }]);
});

test("of two editors one wins, and an edit on disk counts as one", async () => {
  const { admin, dir, script: served } = await collector();
  const { etag } = await admin(`GET ${AGENT}`);
  const answers = await Promise.all(
    ["one", "two"].map((text) => admin(`PUT ${AGENT}`, saying(text), { "if-match": etag })),
  );
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 412]);
  writeFiles(dir, { "agents/000.json": saying("From the disk") });
  expect(
    (
      await admin(`PUT ${AGENT}`, saying("late"), {
        "if-match": answers.find(({ status }) => status === 200).etag,
      })
    ).status,
  ).toBe(412);
  expect((await admin(`PUT ${AGENT}`, saying("new"), { "if-none-match": "*" })).status).toBe(412);
  await expect.poll(served, { timeout: 10_000 }).toContain("From the disk");
});

test("comments survive, and revisions can be compared and restored", async () => {
  const written = `// Ask before changing.\n${JSON.stringify(saying("First"), null, 2).replace('"running",', '"running", // since May')}\n`;
  const {
    admin,
    dir,
    script: served,
  } = await collector({ agents: [], files: { "agents/by hand.json": written } });
  await admin(`PUT ${AGENT}?comment=Shorter`, saying("Second"));
  expect(read(dir, "agents/by hand.json")).toBe(written.replace("First", "Second"));
  expect((await admin(`GET ${AGENT}/revisions`)).data).toMatchObject([
    { number: 2, comment: "Shorter", source: "api", time: expect.stringMatching(/^2\d+-/) },
    { number: 1, source: "disk" },
  ]);
  expect((await admin(`GET ${AGENT}/revisions/2`)).data.diff).toMatch(
    /^- +"text": "First"\n\+ +"text": "Second"$/m,
  );
  await admin(`DELETE ${AGENT}`);
  await admin(`POST ${AGENT}/revisions/1/restore`);
  expect([read(dir, "agents/a-test.json"), await served()]).toEqual([
    written,
    expect.stringContaining("First"),
  ]);
});

test("goals, features, audiences and rules are parts of waxwing.json", async () => {
  const { admin, dir } = await collector({
    files: { "waxwing.json": '{\n  "endpoint": "/events" // ours\n}\n' },
  });
  await admin("PUT goals/goal/g-buy", { name: "Buy" });
  await admin("PUT goals/goal/g-other", {});
  await admin("DELETE goals/goal/g-other");
  await admin("PUT visitor-features", { status: ["vip"] });
  await admin("PUT audiences/audience/pro", { conds: { plan: "pro" } });
  await admin("PUT targeting-rules", [{ conds: { $audience: "pro" }, segment: "pro" }]);
  expect((await admin("DELETE audiences/audience/pro")).status).toBe(422);
  expect(read(dir, "waxwing.json")).toBe(`{
  "endpoint": "/events", // ours
  "goals": [{ "code": "g-buy", "name": "Buy" }],
  "traits": { "status": ["vip"] },
  "audiences": [{ "code": "pro", "conds": { "plan": "pro" } }],
  "rules": [{ "conds": { "$audience": "pro" }, "segment": "pro" }]
}
`);
  await admin("POST goals/revisions/1/restore");
  expect((await admin("GET goals")).data).toEqual([]);
});

test("no write reads or writes outside the project, or in .waxwing", async () => {
  const outside = writeFiles(tempFolder(), { "secret.json": '"SECRET"' });
  const secret = join(outside, "secret.json");
  const files = {
    ".waxwing/own.json": '"SECRET"',
    "sneaky.ts": 'import s from "./.waxwing/own.json"; alert(s)',
  };
  const { admin, dir, app } = await collector({ files });
  symlinkSync(secret, join(dir, "link.json"));
  const actions = [
    ...[secret, "../.waxwing/own.json", "../link.json", "../sneaky.ts"].map((file) => ({
      module: "wa-script",
      file,
    })),
    ...[secret, "./package.json"].flatMap((path) =>
      ["require", "import"].map((verb) => script(`alert(${verb}(${JSON.stringify(path)}))`)),
    ),
  ];
  for (const action of actions) {
    const { status, text } = await admin(`PUT ${AGENT}`, agent(action));
    expect([status, text.includes("SECRET")], JSON.stringify(action)).toEqual([422, false]);
  }
  expect((await admin("PUT audiences/audience/a", { file: ".waxwing/own.json" })).status).toBe(422);
  symlinkSync(outside, join(dir, "flags"));
  expect((await admin("PUT flags/flag/f", { defaultValue: 1 })).status).toBe(422);
  expect(existsSync(join(outside, "f.json"))).toBe(false);
  expect(await (await app.request("/waxwing-qa.js")).text()).not.toContain("SECRET");
});

test("each key opens only its own routes, and none is logged", async () => {
  const { admin, logged } = await collector();
  const as = async (key, line, body) => (await admin(line, body, { authorization: `Bearer ${key}` })).status;
  const writes = [
    `PUT ${AGENT}`,
    `DELETE ${AGENT}`,
    "PUT goals",
    `POST ${AGENT}/revisions/1/restore`,
    "POST learn",
    "POST sources/x/import",
    "POST sources/x/fetch",
    "DELETE visitors/v",
  ];
  for (const line of writes)
    expect([await as(KEYS.read, line, {}), await as(KEYS.api, line, {})], line).toEqual([403, 401]);
  for (const line of ["GET agents", "GET overview", "GET /metrics"])
    expect([await as(KEYS.read, line), await as(KEYS.api, line), await as("", line)]).toEqual([
      200, 401, 401,
    ]);
  expect(await as(KEYS.admin, "GET /default/v3/definitions")).toBe(401);
  await admin(`PATCH ${AGENT}?apikey=${KEYS.admin}`, { name: "x" });
  expect(logged.join()).toMatch(/Saved/);
  expect(logged.join() + (await admin("GET /metrics")).text).not.toContain(KEYS.admin);
});

test("a session needs its CSRF token to write, ends at sign-out, and attempts are limited", async () => {
  const { app } = await collector();
  const signIn = (key, more) =>
    app.request("/session", {
      method: "POST",
      body: JSON.stringify({ key }),
      headers: { "content-type": "application/json", ...more },
    });
  const signedIn = await signIn(KEYS.admin, { origin: "https://ab.example" });
  expect(signedIn.headers.get("set-cookie")).toMatch(/HttpOnly; Secure; SameSite=Strict/);
  const cookie = signedIn.headers.get("set-cookie").split(";")[0];
  const token = { "x-waxwing-csrf": (await signedIn.json()).data.csrf };
  const write = async (more) =>
    (
      await app.request(`/admin/default/${AGENT}`, {
        method: "PATCH",
        body: "{}",
        headers: { cookie, ...more },
      })
    ).status;
  expect([
    await write(),
    await write({ ...token, "sec-fetch-site": "same-site" }),
    await write(token),
  ]).toEqual([403, 403, 200]);
  const viewer = (await signIn(KEYS.read)).headers.get("set-cookie").split(";")[0];
  expect(await write({ ...token, cookie: viewer.replace("read", "admin") })).toBe(401);
  await app.request("/session", { method: "DELETE", headers: { cookie, ...token } });
  expect(await write(token)).toBe(401);

  for (let attempt = 0; attempt < 10; attempt++)
    expect((await signIn(KEYS.api, { "x-forwarded-for": `192.0.2.${attempt}` })).status).toBe(401);
  expect((await signIn(KEYS.admin)).status).toBe(429);
});

test("no body or query crashes an admin route", async () => {
  const { admin } = await collector();
  const fields =
    "rules choices diagram tags conds tests defaultValue variants schema prerequisites on value url inputs code".split(
      " ",
    );
  const body = fc.oneof(
    fc.jsonValue(),
    fc.dictionary(fc.constantFrom(...fields), fc.jsonValue({ maxDepth: 3 })),
  );
  const writes = [
    `PATCH ${AGENT}`,
    "PUT flags/flag/f",
    "PUT goals",
    "PUT goals/goal/g",
    "PUT audiences/audience/a",
    "PUT visitor-features",
    "POST match",
    "POST flags/flag/f/try",
    "POST editor/actions",
    "POST /default/v3/flags?apikey=key",
  ];
  const options = "from dataset traits segment policy goal days codes features baseline format agent".split(
    " ",
  );
  const reads = [
    "results/a-test",
    "plan",
    "/default/report/status",
    "/default/a-test/report/confidence/today",
    "/default/export/aggregates",
  ];
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...writes),
      body,
      fc.constantFrom(...reads),
      fc.constantFrom(...options),
      fc.string({ unit: "binary-ascii" }),
      async (line, value, path, name, text) => {
        expect((await admin(line, JSON.stringify(value))).status).toBeLessThan(500);
        expect((await admin(`GET ${path}?${name}=${encodeURIComponent(text)}`)).status).toBeLessThan(500);
      },
    ),
    { seed: 1, numRuns: 200 },
  );
});
