// A released database gives the same counts, and can be written to: repeats are known, and old visitors earn goals.
import { describe, expect, onTestFinished, test } from "vitest";
import { hasPostgres, query, startPostgres } from "../postgres.ts";
import { replay } from "./support/conversation.ts";
import { RELEASES } from "./support/releases.ts";
import { served } from "./support/served.ts";

describe.each(RELEASES)("$name", (release) => {
  const conversation = release.json("conversations/database.json");
  const dump = release.text("postgres.sql");

  // The dump is of a copy of the SQLite file, so this speaks for both.
  test("the recording has rows in every table", () => {
    const tablesAfter = (words) => dump.match(new RegExp(`(?<=^${words} )\\S+`, "gm")).sort();
    expect(tablesAfter("INSERT INTO")).toEqual(tablesAfter("CREATE TABLE"));
  });

  test("SQLite", async () => {
    expect(await replay(await served(release), conversation)).toEqual([]);
  });

  test.skipIf(!hasPostgres)("PostgreSQL", async () => {
    const cluster = await startPostgres();
    onTestFinished(cluster.stop);
    await query(cluster.url, dump);
    const installation = await served(release, { database: cluster.url, emptyDatabase: true });
    expect(await replay(installation, conversation)).toEqual([]);
  });
});
