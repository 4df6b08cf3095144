import { expect, test } from "vitest";
import { batch, collector, emptyDatabase, GOALS, onPostgres, selection } from "../../test/collector.ts";
import { agent, EVEN, script, setText, writeProject } from "../../test/projects.ts";

/** Two servers on one folder and one database. On PostgreSQL they start at once, and race to migrate. */
async function pair(settings) {
  const shared = {
    dir: writeProject({ goals: GOALS, agents: [agent([], {}, { choices: EVEN })], ...settings }),
    db: await emptyDatabase(),
  };
  const start = () => collector({}, shared);
  return onPostgres ? Promise.all([start(), start()]) : [await start(), await start()];
}

test("a batch sent to two servers counts once, and REST selections stay sticky", async () => {
  const servers = await pair();
  const batches = Array.from({ length: 300 }, (_, index) =>
    batch(`v${index}`, [selection("B"), { g: "once" }]),
  );
  const bodies = [batches, ...batches.slice(0, 40), batches.slice(100, 200).reverse()];
  const answers = await Promise.all(bodies.flatMap((body) => servers.map(({ post }) => post(body))));
  expect([...new Set(answers.map(({ status }) => status))]).toEqual([200]);
  expect((await servers[0].choices()).B).toMatchObject({ visitors: 300, goals: { once: { count: 300 } } });

  const ask = ({ admin }, index) =>
    admin(`POST /default/v3/agent-api?apikey=key&session=s${index}`, { commands: [{ a: "a-test" }] });
  for (const both of await Promise.all(
    Array.from({ length: 30 }, (_, index) => Promise.all(servers.map((server) => ask(server, index)))),
  ))
    expect(both.map(({ data }) => data.items[0].p).sort()).toEqual(["r", "s"]);
});

test("a scheduled job runs on one of them", async () => {
  const files = { "counts.csv": "Date,Agent,Variation,Sels\n2026-03-01,a-test,A,1" };
  const servers = await pair({ files, sources: [{ code: "daily", file: "counts.csv", hour: 0 }] });
  const imports = () => servers.flatMap(({ logged }) => logged).filter((line) => line.startsWith("Imported"));
  // Closing ends a job's process, so a job that has stored its counts may not have said so yet.
  await expect.poll(imports, { timeout: 20_000 }).not.toEqual([]);
  await Promise.all(servers.map(({ close }) => close()));
  expect(imports()).toHaveLength(1);
});

test("a change through one reaches the other, which loses no event for it meanwhile", async () => {
  const [first, second] = await pair();
  await first.admin("PUT agents/agent/a-new", agent(setText("h1", "Fresh"), {}, { code: "a-new" }));
  expect(await (await second.post(batch("v", [{ a: "a-new", c: "B" }]))).json()).toMatchObject({
    accepted: 1,
  });
  expect(await second.script()).toContain("Fresh");

  const { etag } = await first.admin("GET agents/agent/a-new");
  const edits = await Promise.all(
    [first, second].map(({ admin, url }) =>
      admin("PATCH agents/agent/a-new", { name: url }, { "if-match": etag }),
    ),
  );
  expect(edits.map(({ status }) => status).sort()).toEqual([200, 412]);
});

test("the previous build's lazy files stay, also after a restart", async () => {
  const lazy = (text) => agent(script(`alert("${text}")`, { ext: true }));
  const server = await collector({ agents: [lazy("old")] });
  const [name] = /waxwing-[\da-f]{16}\.js/.exec(await server.script());
  await server.admin("PUT agents/agent/a-test", lazy("new"));
  expect(await server.script()).not.toContain(name);
  for (const { app } of [server, await collector({}, { dir: server.dir })])
    expect(await (await app.request(`/${name}`)).text()).toContain('"old"');
});
