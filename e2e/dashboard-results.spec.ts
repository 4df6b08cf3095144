import { agent, EVEN, script } from "../test/projects.ts";
import { USER_AGENTS } from "../test/user-agents.ts";
import { waxwing } from "./support/cli.ts";
import { audit, signIn, test } from "./support/dashboard.ts";
import { expect } from "./support/fixtures.ts";

const SHOP = {
  rates: { EUR: 1.1 },
  goals: [{ code: "g-buy", name: "Purchase", value: { max: 2000, currency: "USD" } }],
  agents: [agent(script("void 1", { selector: "h1" }), {}, { name: "Test", choices: EVEN })],
};

/** Simulated visitors: so many of one variation, of whom the first few send these goals. */
const CROWDS = [
  ["desktop", "search new", "A", 80, Array(20).fill([{ v: 50 }])],
  ["desktop", "search new", "B", 80, [...Array(20).fill([{ amount: "50,00 €" }]), [{ v: 9000 }]]],
  ["phone", "social returning", "A", 40, [[{ v: 20 }, { v: 20 }]]],
  [
    "phone",
    "social returning",
    "B",
    40,
    [[{}], [{ amount: "1,299" }], [{ amount: "1.299" }], [{ v: 5, vc: "GBP" }]],
  ],
  ["server", undefined, "A", 3, []],
];

async function serveShop(serve) {
  const server = await serve(SHOP);
  for (const [device, visit, c, size, goals] of CROWDS) {
    const batches = Array.from({ length: size }, (_, index) => {
      const events = [{ a: "a-test", c }, ...(goals[index] ?? []).map((goal) => ({ g: "g-buy", ...goal }))];
      const stamped = events.map((event, id) => ({ id: `${id}`, ts: Date.now(), ...event }));
      return { v: 1, vid: `${device}-${c}-${index}`, visit, events: stamped };
    });
    const headers = { "user-agent": USER_AGENTS[device] ?? "node" };
    await fetch(`${server.url}/events`, { method: "POST", headers, body: JSON.stringify(batches) });
  }
  return server;
}

const tableOf = (page, label) => page.getByRole("region", { name: `Table: ${label}` });

test("results show what was not fully counted, and split and narrow by segment", async ({ page, serve }) => {
  const server = await serveShop(serve);
  await signIn(page, `${server.url}/#/agents/a-test/results`);
  await expect(page.getByRole("region", { name: "Verdict" })).toContainText("no usable amount");
  await expect(page.getByRole("status").filter({ hasText: "4 of 24 in B" })).toContainText("may mislead");
  await expect(tableOf(page, "Not fully counted").locator("tbody tr")).toHaveText([
    /^No amount01/,
    /^Unreadable amount02/,
    /^Currency with no rate01/,
    /^Past the limit10/,
    /^Outside the range01/,
  ]);
  const groups = tableOf(page, "Segments").locator("th[scope=rowgroup]");
  await expect(groups).toHaveText(["Desktop", "Phone"]);
  await expect(page.getByText("This is not known for 3 visitors.")).toBeVisible();
  await audit(page, "results-segments");

  await page.getByLabel("Split by").selectOption("source");
  await expect(groups).toHaveText(["Search", "Social"]);
  await page.getByLabel("Device", { exact: true }).selectOption("desktop");
  await page.reload();
  await expect(groups).toHaveText(["Search"]);
  await expect(tableOf(page, "Variations").locator("td:nth-child(2)")).toHaveText(["80", "80"]);
  await expect(page.getByText("may mislead")).toContainText("Without the filters");
  await page.setViewportSize({ width: 390, height: 800 });
  await audit(page, "results-segments-narrow");
});

test("the report command says the same", async ({ serve }) => {
  const { dir } = await serveShop(serve);
  const { stdout } = await waxwing("report", dir, "--by", "device,visitor");
  expect(stdout).toContain("Warning: Some conversions of Purchase add nothing to its value: 4 of 24 in B");
  expect(stdout).toContain("with an unreadable amount: 0 in A, 2 in B.");
  expect(stdout).toContain("past the limit: 1 in A, 0 in B.");
  expect(stdout).toMatch(
    /by device[\s\S]*desktop B +80 +20 +\$55.00 +\$1,100.00[\s\S]*Not known for 3 visitors[\s\S]*returning A +40/,
  );
  const narrowed = await waxwing("report", dir, "--json", "--device", "phone", "--source", "social");
  expect(JSON.parse(narrowed.stdout).agents["a-test"].choices.B.visitors).toBe(40);
  const exported = await waxwing("export", dir, "--segments");
  expect(exported.stdout).toContain("phone,social,returning");
});
