// An application that uses every export, method and public type. It prints what it saw, as JSON.
// Arguments: the project's folder, and the address of its server.
import { mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { OpenFeature } from "@openfeature/server-sdk";
import {
  type Agent,
  type Build,
  type Client,
  type ClientOptions,
  type Command,
  CommandError,
  type CompileOptions,
  compile,
  createClient,
  type ExecResult,
  type Experiment,
  type ExperimentResult,
  type FlagResult,
  type FlagVisitor,
  jsonSchemas,
  loadProject,
  type MatchOptions,
  matches,
  type PageApi,
  type Plan,
  type PlanInput,
  type Problem,
  type Project,
  ProjectError,
  planSampleSize,
  type Register,
  type Sizes,
  type StickyStore,
  signUrl,
  type VisitorOptions,
} from "waxwing";
import { WaxwingProvider } from "waxwing/openfeature";

const [dir, url] = process.argv.slice(2) as [string, string];
const require = createRequire(import.meta.url);
const kindsOf = (object: object) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, typeof value]));

export type Registered = keyof Register;

export function inPage(waxwing: PageApi): ExecResult | undefined {
  waxwing.push({
    g: "g-buy",
    v: 1,
    view: "cart",
    traits: ["status:vip"],
    inputs: {},
    segment: "big",
    consent: true,
  });
  waxwing.push(() => waxwing.isOn("dark-mode"));
  return waxwing.exec([{ a: "a-price" }], (_error, result) => result?.sels);
}

const project: Project = await loadProject(dir, { env: "production" });

async function building() {
  const options: CompileOptions = { sourcemap: true, besideDashboard: true };
  const { script, files, sizes, prehide }: Build = await compile(project, options);
  const { raw, gzip, brotli }: Sizes = sizes;
  mkdirSync("mistaken");
  writeFileSync("mistaken/waxwing.json", "{}");
  const refusal = await loadProject("mistaken").catch((error) => error);
  const { message, file }: Problem = (refusal as ProjectError).problems[0];
  return {
    settings: project.settings,
    agents: project.agents.map(({ bundles, ...agent }: Agent) => ({ ...agent, bundles: kindsOf(bundles) })),
    flags: project.flags,
    kinds: kindsOf({
      script,
      raw,
      gzip,
      brotli,
      prehide,
      message,
      file,
      dir: project.dir,
      warnings: project.warnings,
    }),
    files: kindsOf({ script: files["waxwing.js"], map: files["waxwing.js.map"] }),
    isProjectError: refusal instanceof ProjectError,
  };
}

function functions() {
  const input: PlanInput = { baseline: 0.05, lift: 0.1, choices: 3, power: 0.9 };
  const plan: Plan = planSampleSize(input);
  const mistakes: unknown[] = [];
  const options: MatchOptions = { groups: { beta: [7] }, onMistake: (mistake) => mistakes.push(mistake) };
  const visitor = {
    id: 7,
    n: 5,
    app: "1.10.0",
    tags: ["a", "b"],
    name: "Tea",
    url: "https://shop.example/a/b?x=1#top",
    cookies: "seen=1",
    referrer: "https://mail.example/",
    language: "de-DE",
    userAgent: "Mozilla/5.0 (X11; Linux x86_64) Firefox/130.0",
  };
  const conditions = [
    ...["is", "in", "contains", "starts", "ends", "matches", "is not"].map((operator) => [
      "@name",
      operator,
      "Tea",
    ]),
    ...["gt", "gte", "lt", "lte", "eq", "neq"].map((operator) => ["@n", operator, 5]),
    ...[
      "loc",
      "loc.qx",
      "loc.host",
      "loc.path",
      "loc.search",
      "loc.hash",
      "query.x",
      "cookie.seen",
      "ref",
      "ref.host",
      "ua",
      "language",
      "browser",
      "device",
      "os",
    ].map((value) => [`v.${value}`, "exists"]),
    ...["$eq", "$ne", "$lt", "$lte", "$gt", "$gte"].map((operator) => ({ n: { [operator]: 5 } })),
    ...["$veq", "$vne", "$vlt", "$vlte", "$vgt", "$vgte"].map((operator) => ({
      app: { [operator]: "1.9.0" },
    })),
    ...["$in", "$nin", "$all", "$ini", "$nini", "$alli"].map((operator) => ({ tags: { [operator]: ["A"] } })),
    { name: { $regex: "^T", $regexi: "^t", $exists: true, $type: "string" } },
    { tags: { $size: 2, $elemMatch: { $eq: "b" } } },
    { $and: [{ id: { $inGroup: "beta" } }], $nor: [{ id: { $notInGroup: "beta" } }], $not: { n: 6 } },
    [
      "and",
      { type: "query", name: "x", match: "exact", value: "1" },
      ["not", { type: "browser", value: "gc" }],
    ],
    { type: "custom_attribute", name: "n", match: "ge", value: 5 },
    { n: { $mistaken: 1 } },
  ];
  return {
    plan: kindsOf(plan),
    matches: Object.fromEntries(
      conditions.map((condition) => [JSON.stringify(condition), matches(condition, visitor, options)]),
    ),
    mistakes: mistakes.length,
    signed: signUrl("https://ab.shop.example/shop/export/events?format=jsonl", "simulated", 1_000_000),
    schemas: kindsOf(jsonSchemas()),
    schemaFiles: ["waxwing", "agent", "flag"].map(
      (name) => require(`waxwing/schema/${name}.schema.json`).type,
    ),
    name: require("waxwing/package.json").name,
  };
}

/** The same visitors must get the same variations for ever, or an upgrade reshuffles running tests. */
async function assignments() {
  const client = await createClient({ project, endpoint: false });
  const staging = await createClient(dir, { env: "staging", endpoint: false });
  const commands: Command[] = [{ a: "a-headline" }, { a: "a-price" }, { a: "a-team" }];
  const lines = Array.from({ length: 40 }, (_, index) => {
    const visitor: VisitorOptions = { vid: `sim-é-${index}`, inputs: { userId: 7, company: `c${index}` } };
    const { sels }: ExecResult = client.exec(commands, visitor);
    return [
      ...commands.map(({ a }) => sels[a as string]),
      client.getFeatureValue("page-size", 0, visitor),
    ].join(" ");
  });
  return { lines, staging: staging.evalFeature("dark-mode", { vid: "sim", inputs: { plan: "pro" } }).source };
}

async function deciding() {
  const heard: unknown[] = [];
  // This entry is in the form that the release wrote to an application's own store.
  const kept = new Map([["sim-kept", { "a-price": "C", "a-price g-buy": 2 }]]);
  const stickyStore: StickyStore = kept;
  const options: ClientOptions = {
    url,
    account: "shop",
    apiKey: process.env.WAXWING_API_KEY,
    stickyStore,
    flushMs: 60_000,
    refreshMs: 0,
    maxQueued: 100,
    qaMode: false,
    enabled: true,
    forcedVariations: {},
    onSelection: (selection) => heard.push(selection),
    trackingCallback: ({ key }, { value }) => heard.push([key, value]),
    onError: (error) => heard.push(error.message),
  };
  const client: Client = await createClient(options);
  await client.refresh();
  const visitor: FlagVisitor = { vid: "sim-node", traits: ["status:new"], inputs: { total: 150 } };
  const experiment: Experiment<string> = {
    key: "inline",
    variations: ["x", "y"],
    weights: [1, 3],
    coverage: 1,
    seed: "s",
    active: true,
  };
  const unsubscribe = client.subscribe(({ key }) => heard.push(key));
  const drawn: ExperimentResult<string> = client.run(experiment, visitor);
  unsubscribe();
  const flag: FlagResult = client.evalFeature("page-size", visitor);
  client.setTrackingCallback(undefined);
  client.setForcedVariations({ inline: 0 });
  const seen = {
    drawn,
    flag,
    forced: client.run(experiment, visitor),
    on: [client.isOn("dark-mode", visitor), client.isOff("dark-mode", visitor)],
    limits: await client.evalFeatureAsync("limits", { session: "sim-pro", inputs: { plan: "pro" } }, {}),
    exec: client.exec([{ a: "a-price" }, { g: "g-buy", v: 20, vc: "CAD" }], visitor),
    kept: await client.execAsync([{ a: "a-price" }, { g: "g-buy", v: 1 }], { vid: "sim-kept" }),
    qa: client.exec([{ a: "a-price" }], { vid: "sim-node-qa", qa: true }).sels,
    ignored: client.exec([{ a: "a-price" }], { vid: "sim-dnt", DNT: true }).items,
    isCommandError: await client
      .execAsync([{ a: "not a code" }], visitor)
      .catch((error) => error instanceof CommandError),
    heard,
  };
  await client.flush();
  await client.close();
  return seen;
}

async function openFeature() {
  await OpenFeature.setProviderAndWait(new WaxwingProvider({ url, account: "shop" }));
  const client = OpenFeature.getClient();
  const context = { targetingKey: "sim-open", plan: "pro", screen: "wide" };
  const seen = {
    boolean: await client.getBooleanValue("dark-mode", false, context),
    number: await client.getNumberDetails("page-size", 0, context),
    string: (await client.getStringDetails("page-size", "", context)).errorCode,
    object: await client.getObjectValue("limits", {}, context),
  };
  await OpenFeature.close();
  return seen;
}

const seen = {
  building: await building(),
  functions: functions(),
  assignments: await assignments(),
  deciding: await deciding(),
  openFeature: await openFeature(),
};
console.log(JSON.stringify(seen));
