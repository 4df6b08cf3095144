// What a release is asked. See ../support/conversation.ts for the form of a question.
import { createHmac } from "node:crypto";
import { regulars, UPGRADED_AT } from "./history.ts";

const RANGE = "2026-01-01/2026-03-03";
const DATASETS = ["production", "qa", "crm"].map((counts) => ({ counts }));
const CSV = "Date,Agent,Variation,Sels,g-click\n02/03/2026,a-headline,A,50,5\n02/03/2026,a-headline,B,60,9\n";

const withKey =
  (key) =>
  (request, fields = {}) => ({
    request,
    headers: { authorization: `Bearer ${key}` },
    ...fields,
  });
const askers = (keys) => ({
  admin: withKey(keys.WAXWING_ADMIN_KEY),
  read: withKey(keys.WAXWING_READ_KEY),
  api: withKey(keys.WAXWING_API_KEY),
});
const command = (line, fields = {}) => ({ command: line.split(" "), ...fields });
const events = (body, fields = {}) => ({ request: "POST /events", body, ...fields });

/** Reads all that the database holds, and then goes on writing to it. */
export function aboutTheDatabase({ keys, cookie }) {
  const { admin, read, api } = askers(keys);
  const now = Date.parse(UPGRADED_AT);
  const later = (vid, event) => ({ v: 1, vid, sent: now, events: [{ id: "later", ts: now, ...event }] });
  const buy = (vid, choice) => later(vid, { g: "g-buy", v: 40, sels: { "a-headline": choice } });
  return [
    // First, because it counts the calls that come after it.
    read("GET /shop/-/report/system-usage/2026-01-01/2026-03-02"),
    ...DATASETS,
    command("report project --json --agent a-headline", { format: "json" }),
    command("export project --format jsonl", { format: "jsonl", pin: "values" }),
    admin("GET /shop/export/events?format=jsonl", { format: "jsonl", pin: "values" }),
    admin("GET /shop/export/events?dataset=qa", { format: "csv", pin: "values" }),
    read("GET /shop/export/aggregates?dataset=crm", { format: "csv", pin: "values" }),
    read("GET /admin/shop/results/a-price?segment=big"),
    read("GET /admin/shop/sources", { pin: "values" }),
    read("GET /shop/report/status?days=3&codes=a-headline"),
    ...["confidence", "targeting-features", "learning"].map((name) =>
      read(`GET /shop/a-headline/report/${name}/${RANGE}`),
    ),
    read(`GET /shop/a-headline/report/decision-scorecard/${RANGE}`, { pin: "shape" }),
    { request: "GET /session", headers: { cookie }, pin: "shape" },

    // Repeats change nothing.
    events(regulars()),
    ...DATASETS,
    // Old visitors earn goals up to their limit, a goal finds its late selection, and a REST selection sticks.
    events([buy("sim-undecided", "B"), buy("sim-once", "B"), buy("sim-at-limit", "A")]),
    events([
      later("sim-goal-first", { a: "a-headline", c: "A", p: "r" }),
      later("sim-new", { a: "a-headline", c: "A", p: "r" }),
    ]),
    api("POST /shop/v3/agent-api?session=sim-rest", {
      body: { commands: [{ a: "a-price" }, { g: "g-buy", v: 3 }, { g: "g-buy", v: 4 }] },
    }),
    admin("POST /admin/shop/sources/crm/import", { body: CSV, pin: "shape" }),
    admin("DELETE /admin/shop/visitors/sim-mixed"),
    ...DATASETS,
  ];
}

/** Reads the definitions, their revisions and the lazy files, and then goes on editing. */
export function aboutTheFiles({ keys, lazyFiles }) {
  const { admin, read, api } = askers(keys);
  const exactly = (path) => read(`GET /admin/shop${path}`, { pin: "values" });
  const lists = ["/goals", "/audiences", "/targeting-rules", "/visitor-features"];
  const revised = [...lists, "/flags/flag/dark-mode", "/agents/agent/a-actions", "/agents/agent/a-deleted"];
  const refused = (request, body, hook) =>
    admin(request, { body, pin: "shape", says: [`${hook} refused it`] });
  return [
    command("check project"),
    // Node clients of the release decide from these.
    api("GET /shop/v3/definitions"),
    ...lists.map(exactly),
    ...revised.map((path) => exactly(`${path}/revisions`)),
    exactly("/agents/agent/a-notes/revisions/1"),
    exactly("/flags/flag/dark-mode/revisions/2?against=1"),
    ...lazyFiles.map((name) => ({ request: `GET /${name}`, format: "text", pin: "values" })),
    refused("PATCH /admin/shop/flags/flag/dark-mode", { tags: ["refused"] }, "validateFlag"),
    refused("PATCH /admin/shop/agents/agent/a-notes", { tags: ["refused"] }, "validateAgent"),
    refused("PATCH /admin/shop/agents/agent/a-notes?comment=refused", { name: "Notes" }, "validateRevision"),
    admin("POST /admin/shop/agents/agent/a-deleted/revisions/1/restore", { pin: "shape" }),
    exactly("/agents/agent/a-deleted"),
    read("GET /admin/shop/agents/agent/a-deleted/revisions/3", { pin: "shape" }),
  ];
}

/** Sends what the release's script and Node client sent, twice, to an empty database. */
export function aboutTheEvents(bodies) {
  const sent = bodies.map(({ type, body }) => events(body, { headers: { "content-type": type } }));
  const [first] = regulars();
  return [
    ...sent,
    events(bodies.flatMap(({ body }) => body)),
    events(
      { ...first, events: [...first.events, { id: "odd", ts: first.sent, g: "g-unknown" }] },
      { pin: "shape" },
    ),
    events("not JSON", { pin: "shape" }),
    { counts: "production" },
    { counts: "qa" },
  ];
}

/** Calls the routes of the full project that the conversations above do not, and gives a key in every way. */
export function aboutTheRoutes({ keys }) {
  const { admin, read, api } = askers(keys);
  const apiKey = keys.WAXWING_API_KEY;
  const select = { commands: [{ a: "a-price" }] };
  const target = `/shop/export/aggregates?dataset=crm&format=jsonl&time=${Date.parse(UPGRADED_AT) / 1000}`;
  const signature = createHmac("sha256", keys.WAXWING_READ_KEY).update(target).digest("hex");
  const runtime = (query, headers, body = select) => ({
    request: `POST /shop/v3/agent-api${query}`,
    headers,
    body,
  });
  const shapes = [
    { request: "GET /" },
    { request: "GET /healthz" },
    { request: "GET /waxwing.js" },
    { request: "GET /waxwing-qa-simulated-preview-token.js" },
    { request: "GET /waxwing-editor.js" },
    { request: "OPTIONS /events", headers: { origin: "https://shop.example" } },
    { request: "OPTIONS /shop/v3/agent-api", headers: { origin: "https://shop.example" } },
    {
      request: "POST /session",
      headers: { "content-type": "application/json" },
      body: { key: keys.WAXWING_ADMIN_KEY },
    },
    { request: "DELETE /session" },
    { request: "GET /admin/shop/agents" },
    read("POST /admin/shop/learn"),
    read("GET /metrics", {
      says: ["waxwing_events_total", "waxwing_request_seconds", "waxwing_failures_total"],
    }),
    read("GET /admin/shop/overview"),
    read("GET /admin/shop/types?keys-only=true", { says: ["a-headline", "page-size"] }),
    read("GET /admin/shop/plan?baseline=0.05&lift=0.1"),
    read("GET /shop/a-headline/report/system-usage/today"),
    admin("POST /admin/shop/editor/actions", {
      body: [{ module: "wa-set-text", selector: "h1", text: "New" }],
    }),
    admin("POST /admin/shop/sources/crm/fetch"),
  ];
  return [
    ...shapes.map((question) => ({ ...question, pin: "shape" })),
    admin("POST /admin/shop/learn", { pin: "shape" }),
    { request: `GET ${target}&sig=${signature}`, format: "jsonl" },
    runtime(`?apikey=${apiKey}&session=sim-1&@total=150`),
    runtime("/target?vid=sim-2", {
      "x-conductrics-apikey": apiKey,
      "x-mpath-features": "status:vip",
      "x-mpath-segment": "big",
    }),
    runtime("?session=sim-3", { "x-mpath-apikey": apiKey, dnt: "1" }),
    runtime(`?apikey=${apiKey}&session=sim-4`, { "x-country": "BR" }),
    runtime(`?apikey=${apiKey}&session=sim-5&ip=203.0.113.9`),
    runtime(`?apikey=${apiKey}`, {}, { ...select, vid: "sim-6", inputs: { email: "staff@shop.example" } }),
    runtime(
      `?apikey=${apiKey}&session=sim-7&qa=true`,
      {},
      { commands: [{ a: "a-price", n: 2 }, { a: "a-paused" }] },
    ),
    runtime(`?apikey=${apiKey}&session=sim-8`, {}, { commands: [{ t: "checkout" }], inputs: { paid: true } }),
    { ...runtime(`?apikey=${apiKey}&session=sim-9&debug=true`), pin: "shape" },
    api("POST /shop/v3/flags?session=sim-1", { body: { inputs: { plan: "pro" } } }),
    api("POST /shop/v3/flags?session=sim-2", {
      body: { flags: { "page-size": 0 }, forcedVariations: { "x-page-size": 1 }, track: false },
    }),
    api("POST /shop/v3/flags?session=sim-3", { body: { flags: ["page-size"] } }),
    read("POST /admin/shop/match", {
      body: { conds: [["${v.loc.path}", "is", "/a"], { $audience: "pro" }], url: "https://shop.example/a" },
    }),
    read("POST /admin/shop/flags/flag/page-size/try", { body: { inputs: { plan: "pro" } } }),
    read(
      "GET /admin/shop/results/a-headline?from=2026-03-02&thru=2026-03-02&traits=status:vip&policy=r&goal=g-buy",
    ),
    read(
      "GET /shop/a-headline/report/confidence/2026-03-02?features=status:vip&comparison-decision=B&ignore-goal-rewards=true",
    ),
  ];
}

/** Every method of every kind of definition. It uses the starter project, which compiles fastest. */
export function aboutEditing({ keys }) {
  const { admin } = askers(keys);
  const call = (method, path, body) => admin(`${method} /admin/default${path}`, { body, pin: "shape" });
  const revisions = (path) => [
    call("GET", `${path}/revisions`),
    call("GET", `${path}/revisions/1`),
    call("POST", `${path}/revisions/1/restore`),
  ];
  const item = (path, body, patch) => [
    call("PUT", path, body),
    call("PATCH", path, patch),
    call("GET", path),
  ];
  const list = (path, body) => [call("PUT", path, body), call("GET", path), ...revisions(path)];
  const [agent, flag] = ["/agents/agent/a-new", "/flags/flag/new"];
  const unless = (header, value) => {
    const question = call("PUT", flag, { key: "new", defaultValue: 1 });
    return { ...question, headers: { ...question.headers, [header]: value } };
  };
  return [
    ...item(agent, { code: "a-new", status: "stopped", choices: [{ code: "A" }] }, { name: "New" }),
    ...item(flag, { key: "new", defaultValue: true, serverOnly: true }, { description: "New" }),
    call("GET", "/agents"),
    call("GET", "/flags"),
    unless("if-none-match", "*"),
    unless("if-match", '"stale"'),
    call("PATCH", agent, { coverage: 2 }),
    ...[agent, flag].flatMap((path) => [...revisions(path), call("DELETE", path)]),
    ...item("/goals/goal/g-new", { code: "g-new" }, { limit: 2 }),
    call("DELETE", "/goals/goal/g-new"),
    ...item("/audiences/audience/new", { code: "new", ids: [1] }, { name: "New" }),
    call("DELETE", "/audiences/audience/new"),
    ...list("/goals", [{ code: "g-click" }]),
    ...list("/audiences", [{ code: "pro", conds: { plan: "pro" } }]),
    ...list("/targeting-rules", [{ conds: { plan: "pro" }, segment: "pro" }]),
    ...list("/visitor-features", { status: ["vip"] }),
  ];
}

/** Runs each command that ends by itself, with its flags and variables. The full project's server is up. */
export function aboutTheCommands({ keys }) {
  const copy = "--db copy.db";
  return [
    command("init fresh --endpoint /events", { writes: ["fresh/waxwing.json"] }),
    command("new a-more fresh --name More", { writes: ["fresh/agents/a-more.json"] }),
    command("check fresh --env staging --comment Hello"),
    command("check nowhere"),
    command("check fresh --no-such-flag"),
    command("build fresh --out out --sourcemap --env staging", {
      writes: ["out/waxwing.js", "out/waxwing.js.map", "out/waxwing-qa.js"],
    }),
    command("types fresh --url {server} --account shop --out remote.ts --keys-only", {
      env: { WAXWING_READ_KEY: keys.WAXWING_READ_KEY },
      writes: ["remote.ts"],
    }),
    command("types fresh --check"),
    command("hook rules.js project --input project/flags/limits.json --comment Hello"),
    command("regress fresh --update --agent a-headline --base-url {server} --out report --workers 1", {
      env: { WAXWING_CHROMIUM: "no-such-browser" },
      says: ["no-such-browser"],
    }),
    command("plan --baseline 5 --lift 10% --deviation 20 --choices 3 --power 90% --daily 100 --json", {
      format: "json",
      pin: "shape",
    }),
    command("sign {server}/shop/export/events", {
      env: { WAXWING_ADMIN_KEY: "simulated" },
      says: ["time=", "&sig="],
    }),
    command("backup project --out backup.db", { writes: ["backup.db"] }),
    command("copy backup.db copy.db"),
    command(
      `import project project/crm.csv --source again --date-order dmy --decimal comma --skip-unknown ${copy}`,
    ),
    command(`fetch project --source crm ${copy}`),
    command(`erase project --visitor sim-once ${copy}`),
    command("export project --dataset again --agent a-headline --from 2026-03-01 --thru today", {
      env: { WAXWING_DB: "copy.db" },
      format: "csv",
    }),
    command("report project --json --qa --agent a-headline --policy r --goal g-buy", { format: "json" }),
  ];
}
