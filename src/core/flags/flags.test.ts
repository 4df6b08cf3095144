import { OpenFeature } from "@openfeature/server-sdk";
import { expect, test, vi } from "vitest";
import { batch, collector, KEYS } from "../../../test/collector.ts";
import { agent, EVEN, onPath, writeProject } from "../../../test/projects.ts";
import { createClient } from "../../client/client.ts";
import { WaxwingProvider } from "../../client/openfeature.ts";
import { loadProject } from "../../project/load.ts";

const withFlags = (...flags) => ({
  files: Object.fromEntries(flags.map((flag) => [`flags/${flag.key}.json`, flag])),
});
const clientOf = (flags, options) =>
  createClient({ project: writeProject(withFlags(...flags)), endpoint: false, ...options });
const visitors = Array.from({ length: 2000 }, (_, index) => ({ vid: `v${index}` }));

const TREE = {
  key: "tree",
  defaultValue: 12,
  rules: [
    { condition: { a: 1 }, force: 38, rules: [{ condition: [["@x", "in", ["a", "b"]]], force: 108 }] },
    { condition: { a: { $gt: 10 } }, rules: [{ condition: { x: "c" }, force: 21 }] },
    { condition: { a: { $gt: 5 } }, force: 23 },
  ],
};
const COLOUR = {
  key: "colour",
  defaultValue: "grey",
  variants: { old: "grey", new: "blue" },
  rules: [{ variations: ["grey", "blue"] }],
};

test("the first match at a level is final, and the last value on the way down wins", async () => {
  const client = await clientOf([TREE]);
  const cases = [
    [{}, 12, []],
    [{ a: 1 }, 38, [0]],
    [{ a: 11 }, 12, []],
    [{ a: 11, x: "c" }, 21, [1, 0]],
    [{ a: 8 }, 23, [2]],
    [{ a: 1, x: "a" }, 108, [0, 0]],
  ];
  for (const [inputs, value, path] of cases)
    expect(client.evalFeature("tree", { inputs })).toMatchObject({
      value,
      path,
      source: path.length ? "force" : "defaultValue",
    });
});

test("an unknown flag, a wrong type or a bad visitor gives the fallback and a reason", async () => {
  const onSelection = vi.fn();
  const client = await clientOf([COLOUR, { key: "config", defaultValue: { items: [1] } }], { onSelection });
  expect(client.evalFeature("constructor", {}, 5)).toMatchObject({
    value: 5,
    source: "unknownFeature",
    reason: expect.stringContaining("no flag"),
  });
  expect(client.evalFeature("colour", { vid: "v" }, 5)).toMatchObject({ value: 5, source: "wrongType" });
  expect(client.evalFeature("colour", { loc: "nowhere" }, "x")).toMatchObject({
    value: "x",
    source: "error",
  });
  expect([client.isOn("nothing"), client.isOff("nothing"), client.getFeatureValue("colour", "x")]).toEqual([
    false,
    true,
    "grey",
  ]);
  expect(onSelection).not.toHaveBeenCalled();
  client.getFeatureValue("config", {}).items.pop();
  expect(client.getFeatureValue("config", {})).toEqual({ items: [1] });
});

test("a rollout reaches its share and only grows; environments and prerequisites switch flags off", async () => {
  const rollout = (key, coverage) => ({
    key,
    defaultValue: false,
    rules: [{ force: true, coverage, seed: "s" }],
  });
  const flags = [
    rollout("few", 0.2),
    rollout("more", 0.5),
    { ...TREE, environments: { staging: false } },
    {
      key: "child",
      defaultValue: "no",
      prerequisites: [{ id: "tree", condition: { value: 23 } }],
      rules: [{ parentConditions: ["few"], force: "few" }, { force: "yes" }],
    },
  ];
  const [client, staging] = [await clientOf(flags), await clientOf(flags, { env: "staging" })];
  const few = visitors.filter((visitor) => client.isOn("few", visitor));
  expect(Math.abs(few.length - 400)).toBeLessThan(60);
  expect(few.every((visitor) => client.isOn("more", visitor))).toBe(true);
  const inputs = { a: 8 };
  expect(
    [{ inputs }, { ...few[0], inputs }].map((visitor) => client.getFeatureValue("child", "", visitor)),
  ).toEqual(["yes", "few"]);
  expect(staging.evalFeature("tree", { inputs })).toMatchObject({ value: 12, source: "disabled" });
  expect(staging.evalFeature("child", { inputs })).toMatchObject({ value: "no", source: "prerequisite" });
});

test("inline experiments take every option, and the callbacks hear each result once", async () => {
  const [trackingCallback, subscriber] = [vi.fn(), vi.fn()];
  const client = await clientOf([], { trackingCallback });
  const experiment = { key: "e", variations: ["a", "b"] };
  const share = (options, test) =>
    visitors.filter((visitor) => test(client.run({ ...experiment, ...options }, visitor))).length /
    visitors.length;
  const unsubscribe = client.subscribe(subscriber);
  for (const _ of [1, 2]) client.run(experiment, { vid: "v" });
  expect(client.run(experiment, { vid: "v", forcedVariations: { e: 1 } })).toMatchObject({
    value: "b",
    inExperiment: false,
  });
  unsubscribe();
  client.run({ ...experiment, key: "other", active: false }, { vid: "v" });
  expect([trackingCallback.mock.calls.length, subscriber.mock.calls.length]).toEqual([1, 2]);

  expect(share({ weights: [0.2, 0.8] }, ({ value }) => value === "b")).toBeCloseTo(0.8, 1);
  expect(share({ coverage: 0.3 }, ({ inExperiment }) => inExperiment)).toBeCloseTo(0.3, 1);
  expect(share({ namespace: ["n", 0, 0.1] }, ({ inExperiment }) => inExperiment)).toBeCloseTo(0.1, 1);
  expect(share({ force: 1 }, ({ value, inExperiment }) => value === "b" && !inExperiment)).toBe(1);
  for (const options of [{ condition: { beta: true } }, { hashAttribute: "company" }, { active: false }])
    expect(share(options, ({ inExperiment }) => inExperiment)).toBe(0);
  expect(
    client.run(
      { ...experiment, hashAttribute: "company", condition: { beta: true } },
      { inputs: { company: 7, beta: true } },
    ),
  ).toMatchObject({ inExperiment: true, hashValue: "7" });
  for (const off of [{ qaMode: true }, { enabled: false }, { DNT: true }])
    expect(client.run(experiment, { vid: "v", ...off }).inExperiment).toBe(false);
});

test("Node and REST agree, an experiment is reported, and switching off reaches the next refresh", async () => {
  const server = await collector(
    withFlags(COLOUR, {
      key: "hidden-plan",
      serverOnly: true,
      defaultValue: 1,
      rules: [{ variations: [1, 777_777], weights: [0, 1] }],
    }),
  );
  const client = await createClient({ url: server.url, apiKey: KEYS.api });
  const overRest = async (body) => (await server.admin("POST /default/v3/flags?apikey=key", body)).data.flags;
  for (const { vid } of visitors.slice(0, 20)) {
    expect((await overRest({ vid, flags: ["colour"] })).colour).toEqual(
      JSON.parse(JSON.stringify(client.evalFeature("colour", { vid }))),
    );
    client.exec([{ g: "once" }], { vid });
  }
  expect(await overRest({ vid: "x", flags: { colour: 0 } })).toMatchObject({
    colour: { value: 0, source: "wrongType" },
  });
  await overRest({ vid: "untracked", track: false });
  await overRest({ vid: "in-page", flags: ["hidden-plan"] });
  await server.post(batch("in-page", [{ g: "once", to: ["*"], ts: Date.now() + 100 }]));
  await client.close();
  const { colour, "hidden-plan": hidden } = await server.report();
  expect([
    colour.choices.old.visitors + colour.choices.new.visitors,
    colour.choices.new.goals.once.rate,
  ]).toEqual([20, 1]);
  expect(hidden.choices.B).toMatchObject({ visitors: 1, goals: { once: { count: 1 } } });
  for (const file of ["/waxwing.js", "/waxwing-qa.js"])
    expect(await (await server.app.request(file)).text()).not.toMatch(/hidden-plan|777777/);

  await server.admin("PATCH flags/flag/colour", { enabled: false });
  await client.refresh();
  expect(client.evalFeature("colour", visitors[0]).source).toBe("disabled");
  const script = await server.app.request("/waxwing.js");
  expect([script.headers.get("cache-control"), (await script.text()).includes('"blue"')]).toEqual([
    "public, max-age=0",
    false,
  ]);
});

test("the OpenFeature provider works through the real SDK", async () => {
  const server = await collector(
    withFlags(
      TREE,
      COLOUR,
      { key: "off", defaultValue: true, enabled: false },
      { key: "json", defaultValue: { a: 1 } },
    ),
  );
  await OpenFeature.setProviderAndWait(new WaxwingProvider({ url: server.url, apiKey: KEYS.api }));
  const flags = OpenFeature.getClient();
  expect(await flags.getNumberDetails("tree", 0, { a: 11, x: "c" })).toMatchObject({
    value: 21,
    reason: "TARGETING_MATCH",
    flagMetadata: { path: "1.0" },
  });
  expect(await flags.getBooleanDetails("off", false)).toMatchObject({ value: true, reason: "DISABLED" });
  expect(await flags.getObjectValue("json", {})).toEqual({ a: 1 });
  expect(await flags.getStringDetails("tree", "x")).toMatchObject({ value: "x", errorCode: "TYPE_MISMATCH" });
  expect(await flags.getStringDetails("nothing", "x")).toMatchObject({
    value: "x",
    errorCode: "FLAG_NOT_FOUND",
  });
  const { reason, variant } = await flags.getStringDetails("colour", "x", { targetingKey: "u" });
  flags.track("buy", { targetingKey: "u" }, { value: 9 });
  await new Promise(setImmediate);
  await OpenFeature.close();
  expect([reason, (await server.report()).colour.choices[variant].goals.buy.value]).toEqual(["SPLIT", 9]);
});

const flag = (fields) => ({ key: "f", defaultValue: 1, ...fields });

test.each([
  [/kebab case/, [flag({ key: "Dark_Mode" })]],
  [/f.json:\d+:\d+: .*of type number, and "2" is not/, [flag({ rules: [{ force: "2" }] })]],
  [/does not fit the flag's schema/, [flag({ schema: { maximum: 5 }, variants: { big: 6 } })]],
  [/no variant "bgi".*"big"/, [flag({ variants: { big: 6 }, rules: [{ variant: "bgi" }] })]],
  [
    /cycle: f → g → f/,
    [flag({ prerequisites: ["g"] }), flag({ key: "g", rules: [{ parentConditions: ["f"], force: 2 }] })],
  ],
  [/server-only/, [flag({ prerequisites: ["g"] }), flag({ key: "g", serverOnly: true })]],
  [/its own "key"/, [flag({ rules: [{ variations: [1, 2] }, { variations: [1, 3] }] })]],
  [/\$gtt/, [flag({ rules: [{ force: 2, rules: [{ condition: { a: { $gtt: 1 } }, force: 3 }] }] })]],
  [
    /tree.json:\d+:\d+: error: Test 2 failed: expected 23, actual 12/,
    [
      {
        ...TREE,
        enabled: false,
        tests: [
          { inputs: { a: 8 }, value: 23 },
          { inputs: { a: 11 }, value: 23 },
        ],
      },
    ],
  ],
])("check says %s", async (message, flags) => {
  await expect(loadProject(writeProject(withFlags(...flags)))).rejects.toThrow(message);
});

test("an agent's tests say which gate failed", async () => {
  const tests = [
    { url: "https://a.example/pricing", inputs: { plan: "pro" }, qualifies: true },
    { url: "https://a.example/pricing", qualifies: false },
    { name: "home", url: "https://a.example/", inputs: { plan: "pro" }, qualifies: true },
  ];
  const loading = loadProject(
    writeProject({
      agents: [agent([], { conds: onPath("/pricing") }, { choices: EVEN, conds: { plan: "pro" }, tests })],
    }),
  );
  await expect(loading).rejects.toThrow(
    /^agents\/000.json:\d+:\d+: error: Test "home" failed: .*actual false \(the URL conditions do not hold\).\n1 mistake/,
  );
});
