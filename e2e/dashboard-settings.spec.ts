import { agent, setText } from "../test/projects.ts";
import { audit, press, signIn, test } from "./support/dashboard.ts";
import { expect } from "./support/fixtures.ts";

const SETTINGS = {
  consentPlatform: { name: "tcf", purposes: [1] },
  analytics: ["ga4", { name: "segment", global: "seg" }],
  linkDomains: ["example.net"],
  globalPrivacyControl: "tracking",
};

test("a goal's amount can be read from an element, and saving keeps every other key", async ({
  page,
  serve,
}) => {
  const goal = { code: "g-buy", name: "Purchase", value: { max: 500, currency: "USD" } };
  const server = await serve({ ...SETTINGS, goals: [goal] });
  await signIn(page, `${server.url}/#/goals`);

  async function edit(label, text) {
    await press(page, "Edit");
    await page.getByLabel(label, { exact: true }).fill(text);
    if (text === ".total") await audit(page, "goal-amount", "dialog");
    await press(page.getByRole("dialog"), "Save");
    await expect(page.getByRole("dialog")).toHaveCount(0);
    return JSON.parse(server.read("waxwing.json"));
  }

  await edit("Element that shows the amount", ".total");
  expect(await edit("Name", "Order")).toEqual({
    ...SETTINGS,
    endpoint: `${server.url}/events`,
    goals: [{ ...goal, name: "Order", value: { ...goal.value, from: ".total" } }],
  });
  expect((await edit("Element that shows the amount", "")).goals[0].value).toEqual(goal.value);
});

async function openSetup(page, serve, tested) {
  const server = await serve({ agents: [tested] });
  await signIn(page, `${server.url}/#/agents/a-test/setup`);
  return async function save() {
    await press(page, "Save");
    await expect(page.getByText("Unsaved changes.")).toHaveCount(0);
    return JSON.parse(server.read("agents/000.json"));
  };
}

test("visitor conditions can decide entry only", async ({ page, serve }) => {
  const conds = [["${v.device}", "is", "mobile"]];
  const save = await openSetup(page, serve, agent(setText("h1", "New"), {}, { conds }));
  await page.getByLabel("When the conditions are checked").selectOption("entry");
  expect((await save()).condsAt).toBe("entry");
  await page.getByLabel("Share of those visitors").fill("50");
  expect(await save()).toMatchObject({ condsAt: "entry", coverage: 0.5 });
  await page.getByLabel("When the conditions are checked").selectOption("page");
  expect(await save()).not.toHaveProperty("condsAt");
});

test("saving a redirect that would lose the visitor warns of it", async ({ page, serve }) => {
  const conds = [["${v.loc.host}", "is", "example.com"]];
  const save = await openSetup(page, serve, agent({ module: "wa-redirect", url: "/new" }, { conds }));
  await page.getByLabel(/^(URL|Address|Send to|To)/).fill("https://example.net/new");
  await save();
  await expect(page.getByText("from example.com to example.net loses the visitor")).toBeVisible();
});

test("the condition editor offers the visit's facts", async ({ page, serve }) => {
  const save = await openSetup(page, serve, agent(setText("h1", "New")));
  const values = { kind: "social", source: "news", medium: "email", campaign: "spring", landing: "/sale" };
  async function add(subject) {
    await press(page, "Add a visitor condition");
    await page.getByLabel("What to check").last().selectOption(subject);
    return page.getByLabel("Value", { exact: true }).last();
  }
  for (const [name, value] of Object.entries(values)) await (await add(`v.visit.${name}`)).fill(value);
  await (await add("v.returning")).selectOption("is a new visitor");
  await audit(page, "visit-conditions");
  expect((await save()).conds).toEqual([
    ...Object.entries(values).map(([name, value]) => [`\${v.visit.${name}}`, "is", value]),
    ["${v.returning}", "is", false],
  ]);
});
