// Every released route answers as it did, and what released senders sent is counted as it was.
import { describe, expect, test } from "vitest";
import { replay } from "./support/conversation.ts";
import { RELEASES } from "./support/releases.ts";
import { served } from "./support/served.ts";

describe.each(RELEASES)("$name", (release) => {
  test("the routes for deciding, reporting and operating", async () => {
    expect(await replay(await served(release), release.json("conversations/routes.json"))).toEqual([]);
  });

  test("the routes for editing definitions", async () => {
    const installation = await served(release, { project: "starter" });
    expect(await replay(installation, release.json("conversations/editing.json"))).toEqual([]);
  });

  test("the requests of its script and its Node client are accepted, and counted once", async () => {
    const installation = await served(release, { emptyDatabase: true });
    expect(await replay(installation, release.json("conversations/events.json"))).toEqual([]);
  });
});
