import { GrowthBookClient } from "@growthbook/growthbook";
import { createClient } from "../../dist/index.js";
import { writeProject } from "../../test/projects.ts";
import { expect, test } from "../support/fixtures.ts";
import { medians, printRatio } from "./figures.ts";

const VISITORS = 20_000;
const CONDITIONS = [
  { country: { $in: ["US", "CA", "GB"] }, plan: "pro" },
  { age: { $gte: 18, $lt: 65 } },
  { $or: [{ email: { $regex: "example\\.com$" } }, { beta: true }] },
  { version: { $vgte: "2.1.0" } },
  { tags: { $elemMatch: { $eq: "a" } }, "account.seats": { $gt: 2 } },
];

const attributesOf = (index) => ({
  country: ["US", "DE", "GB"][index % 3],
  plan: index % 2 ? "pro" : "free",
  age: index % 80,
  email: index % 4 ? "someone@example.com" : "someone@example.org",
  version: `2.${index % 3}.4`,
  tags: index % 5 ? ["b", "a"] : ["b"],
  account: { seats: index % 7 },
});

test("the Node client", async () => {
  const agents = CONDITIONS.map((conds, index) => ({
    code: `a${index}`,
    conds,
    choices: [{ code: "A" }, { code: "B" }],
  }));
  const commands = agents.map(({ code }) => ({ a: code }));
  const experiments = CONDITIONS.map((condition, index) => ({
    key: `a${index}`,
    condition,
    variations: ["A", "B"],
  }));
  const tracked = { waxwing: 0, growthbook: 0 };
  const ours = await createClient(writeProject({ agents }), {
    endpoint: false,
    onSelection: () => tracked.waxwing++,
  });
  const theirs = new GrowthBookClient({ trackingCallback: () => tracked.growthbook++ }).initSync({
    payload: { features: {} },
  });

  let visitor = 0;
  const rate = (decide) => () => {
    const all = Array.from({ length: VISITORS }, (_, index) => ({
      ...attributesOf(index),
      id: `visitor-${visitor++}`,
    }));
    const start = performance.now();
    for (const attributes of all) decide(attributes);
    return VISITORS / ((performance.now() - start) / 1000);
  };
  const { waxwing, growthbook } = await medians(15, {
    waxwing: rate((inputs) => ours.exec(commands, { vid: inputs.id, inputs })),
    growthbook: rate((attributes) => {
      const user = { attributes };
      for (const experiment of experiments) theirs.runInlineExperiment(experiment, user);
    }),
  });
  expect(tracked.waxwing).toBe(tracked.growthbook);
  printRatio("New visitors through five experiments", "a second", waxwing, growthbook, { least: 2 });
});
