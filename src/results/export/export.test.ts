import { createHmac } from "node:crypto";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { batch, collector, crowd, GOALS, KEYS, selection, TWO_WEEKS } from "../../../test/collector.ts";
import { USER_AGENTS } from "../../../test/user-agents.ts";
import { signUrl } from "./signed-url.ts";

test("exported aggregates import again to the same report, and so does an export of that", async () => {
  const server = await collector({ traits: { status: ["vip"], plan: ["pro"] } });
  const buy = (v) => ({ g: "buy", v });
  await crowd(server, "A", 150, 30, { daysAgo: 2, goal: buy(19.99) });
  await crowd(server, "B", 130, 50, { traits: ["status:vip", "plan:pro"] });
  await crowd(server, "A", 9, 2, { traits: ["status:vip"], event: { w: [] } });
  await crowd(server, "B", 4, 1, { event: { p: "f" } });
  await server.post(
    batch("twice", [selection("B"), selection("A"), buy(0.1), buy(0.2), { a: "a-test", c: "B", err: "x" }]),
  );
  for (const [from, to] of [
    ["production", "once"],
    ["once", "again"],
  ]) {
    const { text } = await server.admin(`GET /default/export/aggregates?dataset=${from}`);
    expect(await server.admin(`POST sources/${to}/import`, text)).toMatchObject({
      status: 200,
      data: { warnings: [] },
    });
  }
  for (const traits of [undefined, ["status:vip", "plan:pro"]]) {
    const original = await server.report({ traits });
    original["a-test"].choices.B.errorMessages = [];
    expect(await server.report({ dataset: "again", traits })).toEqual(original);
  }
});

test("events stream across pages, and no text becomes a formula", async () => {
  const server = await collector();
  await crowd(server, "A", 2100, 0);
  await server.post(batch("=cmd()", [{ a: "a-test", c: "B", err: ' +1;=2,"x"', id: "@a" }]));
  const rows = parse((await server.admin("GET /default/export/events")).text, { columns: true });
  expect(new Set(rows.map(({ vid }) => vid)).size).toBe(2101);
  expect(rows[0]).toMatchObject({ vid: "'=cmd()", id: "'@a", message: `' +1;=2,"x"` });
  const lines = (await server.admin("GET /default/export/events?format=jsonl")).text.trim().split("\n");
  expect([lines.length, JSON.parse(lines[0]).vid]).toEqual([2101, "=cmd()"]);
});

test("a signed URL stands in for the key for five minutes, and for that URL only", async () => {
  const { url } = await collector();
  const status = async (address) => (await fetch(address)).status;
  const address = `${url}/default/export/aggregates?format=csv`;
  const target = `/default/export/events?time=${Math.floor(Date.now() / 1000)}`;
  expect(
    await status(`${url}${target}&sig=${createHmac("sha256", KEYS.admin).update(target).digest("hex")}`),
  ).toBe(200);
  expect(await status(signUrl(address, KEYS.read, Date.now() - 290_000))).toBe(200);
  const signed = signUrl(address, KEYS.admin);
  const refused = [
    signUrl(address, KEYS.admin, Date.now() - 310_000),
    signUrl(address, KEYS.admin, Date.now() + 310_000),
    signUrl(address, KEYS.api),
    signUrl(`${url}/admin/default/sources`, KEYS.admin),
    signed.replace("csv", "jsonl"),
    signed.replace("aggregates", "events"),
    `${signed}&dataset=qa`,
  ];
  for (const other of refused) expect(await status(other)).toBe(401);
  expect(await status(signUrl(`${url}/default/export/events`, KEYS.read))).toBe(403);
});

async function shop() {
  const server = await collector({ goals: [...GOALS, { code: "tip", value: { max: 5, currency: "USD" } }] });
  const goals = [
    { g: "buy", v: 9, order: 7 },
    { g: "buy", amount: "1,299", vc: "EUR" },
    { g: "buy" },
    { g: "buy", v: 1 },
    { g: "tip", v: 6 },
  ];
  const headers = { "user-agent": USER_AGENTS.phone };
  await server.post(batch("v", [selection("B"), ...goals], { visit: "search new" }), headers);
  await server.post(batch("w", [selection("B")], { visit: "search returning" }), headers);
  const rows = async (path) =>
    parse((await server.admin(`GET /default/export/${path}`)).text, { columns: true });
  return { ...server, rows };
}

test("problems and left-out goals survive an export and an import", async () => {
  const { admin, choices, rows } = await shop();
  expect(await rows("aggregates")).toMatchObject([
    { buy_amount_missing: "1", buy_past_limit: "1", tip_out_of_range: "1" },
  ]);
  const { text } = await admin("GET /default/export/aggregates");
  expect((await admin("POST sources/again/import", text)).data.warnings).toEqual([]);
  expect(await choices("again")).toEqual(await choices());
  const impossible = "Date,Agent,Variation,Sels,once,once_amount_missing\n2026-01-01,a-test,A,9,1,2";
  expect((await admin("POST sources/again/import", impossible)).err).toContain(
    "more goals without an amount",
  );
});

test("exported events show the order, the amount that was not read, and what was left out", async () => {
  const events = await (await shop()).rows("events?agent=a-test");
  expect(events[1]).toMatchObject({ goal: "buy", value: "9", order: "7", problem: "" });
  expect(events[2]).toMatchObject({ value: "0", problem: "unreadable", amount: "1,299", currency: "EUR" });
  expect(events[5]).toMatchObject({ kind: "left-out", goal: "", left: "tip", reason: "range", value: "6" });
});

test("the results for people have rates, lifts and the verdict, follow the filters, and keep names as text", async () => {
  const choices = [{ code: "A" }, { code: "B", name: "=Größer" }];
  const server = await collector({ agents: [{ code: "a-test", choices }] });
  await crowd(server, "A", 1000, 200, { ...TWO_WEEKS, goal: [{ g: "once" }, { g: "buy", v: 30 }] });
  await crowd(server, "B", 1000, 100, { ...TWO_WEEKS, goal: [{ g: "once" }, { g: "buy", v: 45 }] });
  const lines = async (query = "") =>
    (await server.admin(`GET /default/export/results${query}`)).text.split("\n");
  const [head, , once, , buy] = await lines();
  expect(head).toMatch(/^Test,Goal,Variation,Name,Visitors,Converted,Rate %,Conversions,Value,/);
  expect(once).toMatch(
    /^a-test,once,B,'=Größer,1000,100,10,100,,,,,-50,-\d+\.\d+,-\d+\.\d+,,'=Größer \(B\) is a loser/,
  );
  expect(buy).toMatch(/^a-test,buy,B,'=Größer,1000,100,10,100,4500,,45,4.5,-25,/);
  expect((await lines("?goal=buy"))[4]).toContain("Not known yet");
});

test("an export has the automatic segments only when asked", async () => {
  const { rows } = await shop();
  expect((await rows("events"))[0]).not.toHaveProperty("device");
  expect((await rows("events?segments=true"))[0]).toMatchObject({
    device: "phone",
    source: "search",
    visitor: "new",
  });
  expect(await rows("aggregates?segments=true")).toMatchObject([
    { Device: "phone", Source: "search", Visitor: "new", Sels: "1", buy_val: "9" },
    { Device: "phone", Source: "search", Visitor: "returning", Sels: "1", buy_val: "0" },
  ]);
});
