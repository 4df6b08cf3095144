import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { agent, script, setText, tempFolder, writeFiles, writeProject } from "../test/projects.ts";
import { report, startServe, waxwing } from "./support/cli.ts";
import { expect, test } from "./support/fixtures.ts";

test("init, new, check and build make a working project and overwrite nothing", async () => {
  const dir = join(tempFolder(), "my site");
  expect((await waxwing("init", dir)).code).toBe(0);
  expect(await waxwing("init", dir)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("already exists"),
  });
  expect((await waxwing("new", "a-price", dir)).code).toBe(0);
  expect((await waxwing("new", dir, "a-price")).code).toBe(1);
  expect((await waxwing("new", "../escape", dir)).code).toBe(1);
  expect(await waxwing("check", dir)).toMatchObject({ code: 0, stdout: expect.stringContaining("2 agents") });
  const schema = JSON.parse(readFileSync(join(dir, ".waxwing/schema/agent.schema.json"), "utf8"));
  expect(schema.properties.status.enum).toEqual(["running", "paused", "stopped"]);

  const { stdout } = await waxwing("build", dir, "--out", join(dir, "out"), "--sourcemap");
  expect(stdout).toMatch(
    /B raw, .* B gzip, .* B brotli[\s\S]*<script src="http:\/\/127.0.0.1:4700\/waxwing.js"><\/script>/,
  );
  expect(existsSync(join(dir, "out/waxwing.js.map"))).toBe(true);
  expect((await report(dir))["a-headline"].choices.B.visitors).toBe(0);
});

test("a failed build exits 1 and leaves the last good output", async () => {
  const dir = writeProject({ agents: [agent(setText("h1", "Good"))] });
  await waxwing("build", dir);
  writeProject({ agents: [agent(script("if ("))] }, dir);
  expect(await waxwing("build", dir)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^agents\/000.json:\d+:\d+: error: Syntax error/),
  });
  expect(readFileSync(join(dir, "dist/waxwing.js"), "utf8")).toContain("Good");
});

test("past the rate limit a client gets 429, and the script is still served", async () => {
  const server = await startServe(writeProject(), "--rate-limit", "2");
  const post = async () => (await fetch(`${server.url}/events`, { method: "POST", body: "[]" })).status;
  const statuses = [
    await post(),
    await post(),
    await post(),
    (await fetch(`${server.url}/waxwing.js`)).status,
  ];
  await server.stop();
  expect(statuses).toEqual([200, 200, 429, 200]);
});

test("wrong usage exits 2, and a missing project 1", async () => {
  for (const args of [[], ["bild"], ["build", "--nope"], ["serve", "--port", "http"]])
    expect((await waxwing(...args)).code).toBe(2);
  expect(await waxwing("check", tempFolder())).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("waxwing init"),
  });
});

test("serve follows edits, keeps the last good build, and loses nothing that it acknowledged", async () => {
  const dir = writeProject({ agents: [agent(setText("h1", "First"))] });
  const server = await startServe(dir);
  try {
    const served = async () => (await fetch(`${server.url}/waxwing.js`)).text();
    writeProject({ agents: [agent(setText("h1", "Second"))] }, dir);
    await expect.poll(served).toContain("Second");
    writeFiles(dir, { "agents/000.json": "{" });
    await expect.poll(() => server.output).toContain("last good build");
    expect(await served()).toContain("Second");
    writeProject({ agents: [agent([])] }, dir);

    expect(await waxwing("serve", dir, "--port", new URL(server.url).port)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("in use"),
    });
    const events = [
      { id: "1", ts: Date.now(), a: "a-test", c: "B", p: "r" },
      { id: "2", ts: Date.now(), a: "a-test", c: "B", err: "It broke" },
    ];
    expect(
      (
        await fetch(`${server.url}/events`, {
          method: "POST",
          body: JSON.stringify({ v: 1, vid: "x", sent: Date.now(), events }),
        })
      ).status,
    ).toBe(200);
  } finally {
    await server.stop("SIGKILL");
  }
  expect((await report(dir))["a-test"].choices.B.visitors).toBe(1);
  expect((await waxwing("report", dir)).stdout).toContain("1 × It broke");
});
