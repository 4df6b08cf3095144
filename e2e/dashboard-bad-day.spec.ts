import { join } from "node:path";
import { crowd } from "../test/crowds.ts";
import { agent, EVEN, setText, writeFiles, writeProject } from "../test/projects.ts";
import { CLI, startServer, waxwing } from "./support/cli.ts";
import { audit, confirm, KEYS, press, signIn, test } from "./support/dashboard.ts";
import { expect } from "./support/fixtures.ts";

const HEADLINE = agent(setText("h1", "Variation"), {}, { name: "Headline", choices: EVEN });

test("with a half-written file and no database, a restarted server says so and stops a test", async ({
  page,
}) => {
  const dir = writeProject({ goals: [{ code: "g", agents: ["a-test"] }], agents: [HEADLINE] });
  await (await startServer([CLI, "serve", dir, "--port", "0"], KEYS)).stop();
  writeFiles(dir, { "agents/000.json": '{"code": "a-test", "choices": [', "no-folder": "" });
  expect(await waxwing("report", dir)).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("set aside"),
  });
  expect((await waxwing("build", dir)).code).toBe(1);

  const server = await startServer(
    [CLI, "serve", dir, "--port", "0", "--db", join(dir, "no-folder/test.db")],
    KEYS,
  );
  try {
    const script = async () => (await fetch(`${server.url}/waxwing.js`)).text();
    expect(await script()).toContain("Variation");
    await signIn(page, server.url);
    await expect(page.getByText("agents/000.json has a mistake")).toBeVisible();
    await expect(page.getByText("so there are no results for now")).toBeVisible();
    await audit(page, "bad-day");
    await page.getByRole("link", { name: "Headline" }).click();
    await confirm(page, "Stop", "Stop the test");
    expect(await script()).not.toContain("Variation");
    await expect(page.getByText("has a mistake")).toHaveCount(0);
  } finally {
    await server.stop("SIGKILL");
  }
});

test("an order number that was sent as a value is found, excluded and put back", async ({ page, serve }) => {
  const server = await serve({
    goals: [{ code: "g", name: "Order", value: { currency: "USD" } }],
    agents: [HEADLINE],
  });
  const sender = {
    post: (body) => fetch(`${server.url}/events`, { method: "POST", body: JSON.stringify(body) }),
  };
  for (const choice of ["A", "B"]) await crowd(sender, choice, 200, 20, { goal: { g: "g", v: 50 } });
  const [slip] = await crowd(sender, "A", 1, 1, { goal: { g: "g", v: 100_234_567 } });
  await signIn(page, `${server.url}/#/agents/a-test/results`);
  const outlier = page.getByText("One order outweighs the rest");
  await expect(outlier).toBeVisible();

  await press(page, "Find bad data");
  await expect(page.getByRole("row", { name: slip })).toBeVisible();
  await audit(page, "suspects");
  await press(page.getByRole("row", { name: slip }), "Exclude");
  await audit(page, "exclude");
  await press(page.getByRole("dialog"), "Exclude");
  await expect(page.getByText("That changed the counts of 1 visitor.")).toBeVisible();
  await expect(outlier).toHaveCount(0);
  await audit(page, "excluded");
  expect((await waxwing("exclude", server.dir, "--list")).stdout).toContain(`all events of visitor ${slip}`);
  expect((await waxwing("report", server.dir)).stdout).toContain("Under 1 exclusion");

  await press(page, "Undo");
  await expect(outlier).toBeVisible();
  await press(page, "Recount");
  await expect(page.getByText("Recounted every test")).toBeVisible();
});

test("a Delete that is refused leaves the test and its goal as they were", async ({ page, serve }) => {
  const follower = { code: "a-follower", choices: EVEN, conds: [["${v.selected.a-test}", "exists"]] };
  const server = await serve({
    goals: [{ code: "g", agents: ["a-test"] }],
    agents: [{ ...HEADLINE, status: "stopped", goal: "g" }, follower],
  });
  const files = () => ["waxwing.json", "agents/000.json"].map(server.read);
  const before = files();
  await signIn(page, `${server.url}/#/agents/a-test`);
  await press(page, "Delete");
  await press(page.getByRole("dialog"), "Delete");
  await expect(page.getByRole("dialog")).toContainText('There is no agent "a-test"');
  expect(files()).toEqual(before);
});
