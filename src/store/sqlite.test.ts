import { readFileSync } from "node:fs";
import { join } from "node:path";
import Database from "libsql";
import { expect, test } from "vitest";
import { tempFolder, writeFiles } from "../../test/projects.ts";
import { openSqlite } from "./sqlite.ts";

test("a database from a newer release is refused and left untouched", async () => {
  const file = join(tempFolder(), "newer.db");
  const db = new Database(file);
  db.exec("create table migrations (version integer primary key); insert into migrations values (999)");
  db.close();
  const before = readFileSync(file);
  await expect(openSqlite(file)).rejects.toThrow("Upgrade Waxwing");
  expect(readFileSync(file)).toEqual(before);
});

test("a file that is no database is named", async () => {
  const dir = writeFiles(tempFolder(), { "notes.db": "some notes, long enough to be a header ".repeat(9) });
  await expect(openSqlite(join(dir, "notes.db"))).rejects.toThrow(/notes.db: .*not a database/);
});

test("distinct error messages are bounded", async () => {
  const store = await openSqlite(":memory:");
  const base = {
    kind: "error",
    dataset: "production",
    id: "e",
    ts: 0,
    day: "2026-01-01",
    agent: "a",
    choice: "B",
  };
  await store.add(
    Array.from({ length: 100 }, (_, index) => ({ ...base, vid: `v${index}`, message: `m${index}` })),
  );
  const errors = await store.errors("production");
  expect(errors).toHaveLength(21);
  expect(errors[0]).toMatchObject({ message: "(other errors)", count: 80 });
  await store.close();
});
