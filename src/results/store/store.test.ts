import { sql } from "kysely";
import { expect, onTestFinished, test } from "vitest";
import { emptyDatabase } from "../../../test/collector.ts";
import { openDatabase, openStore } from "./open.ts";

const BASE = { dataset: "production", id: "e", ts: 1000, day: "2026-01-01", agent: "a", choice: "B" };
const selection = (vid, more) => ({
  ...BASE,
  kind: "selection",
  vid,
  policy: "r",
  traits: "",
  split: "",
  ...more,
});

async function open() {
  const store = await openStore(".", await emptyDatabase());
  onTestFinished(store.close);
  const visitorsLeft = async () => {
    const vids = new Set();
    for await (const page of store.eventPages({ dataset: "production" }))
      for (const { vid } of page) vids.add(vid);
    return [...vids];
  };
  return { store, visitorsLeft };
}

test("distinct error messages are bounded", async () => {
  const { store } = await open();
  await store.add(
    Array.from({ length: 100 }, (_, index) => ({
      ...BASE,
      kind: "error",
      vid: `v${index}`,
      message: `m${index}`,
    })),
  );
  const errors = await store.errors({ dataset: "production" });
  expect(errors).toHaveLength(21);
  expect(errors[0]).toMatchObject({ message: "(other errors)", count: 80 });
});

test("one visitor's events are bounded, and the excess is handed back", async () => {
  const { store } = await open();
  const refused = await store.add(
    Array.from({ length: 2002 }, (_, index) => selection("v", { id: `e${index}` })),
  );
  expect(refused.map(({ id }) => id)).toEqual(["e2000", "e2001"]);
});

test("ids are text, whatever they hold", async () => {
  const { store, visitorsLeft } = await open();
  const vids = ["'); drop table events; --", '{"a",\\}', "NULL", "007", "7", "1e3", "é😀"];
  for (const _ of [1, 2]) await store.add(vids.map((vid) => selection(vid)));
  expect((await visitorsLeft()).sort()).toEqual(vids.sort());
  expect(await store.totals({ dataset: "production" })).toMatchObject([{ visitors: 7 }]);
});

test("idle visitors expire whole and one can be erased, while the aggregates stay", async () => {
  const { store, visitorsLeft } = await open();
  const idle = Array.from({ length: 2500 }, (_, index) => selection(`idle${index}`));
  await store.add([
    ...idle,
    selection("back"),
    selection("back", { id: "later", ts: 9000 }),
    selection("me", { ts: 9000 }),
    selection("me", { ts: 9000, dataset: "qa" }),
  ]);
  const before = await store.totals({ dataset: "production" });
  expect(await store.expire(5000)).toBe(2500);
  expect(await store.erase("me")).toBe(2);
  expect(await visitorsLeft()).toEqual(["back"]);
  expect(await store.totals({ dataset: "production" })).toEqual(before);
});

test("a database from a newer release is refused and gains no table", async () => {
  const url = await emptyDatabase();
  const database = await openDatabase(url);
  onTestFinished(() => database.db.destroy());
  await sql`insert into migrations values (999)`.execute(database.db);
  await sql`drop table notes`.execute(database.db);
  await expect(openStore(".", url)).rejects.toThrow(/format 999.*Upgrade Waxwing/);
  expect(await database.tableNames(database.db)).not.toContain("notes");
});
