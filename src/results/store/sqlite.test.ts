import { readFileSync } from "node:fs";
import { join } from "node:path";
import Database from "libsql";
import { expect, test } from "vitest";
import { tempFolder, writeFiles } from "../../../test/projects.ts";
import { openStore } from "./open.ts";

const openSqlite = (file) => openStore(".", file);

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
