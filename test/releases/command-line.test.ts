// A shell script written for a release still runs.
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { writeFiles } from "../projects.ts";
import { replay } from "./support/conversation.ts";
import { commandLineOf } from "./support/help.ts";
import { Installation } from "./support/installation.ts";
import { losses } from "./support/losses.ts";
import { RELEASES } from "./support/releases.ts";
import { served } from "./support/served.ts";

let today: Awaited<ReturnType<typeof commandLineOf>>;

beforeAll(async () => {
  today = await commandLineOf(new Installation({ time: new Date().toISOString() }));
}, 120_000);

/** What was required may become optional, and what is new must be optional. */
const stillTakes = (old, now) =>
  now.length >= old.length && now.every((need, index) => need === "optional" || old[index] === "required");

describe.each(RELEASES)("$name", (release) => {
  test.each(Object.entries(release.json("command-line.json")))(
    "waxwing %s has its arguments, flags, choices and variables",
    (name, old) => {
      expect(today).toHaveProperty([name]);
      expect(losses(old.flags, today[name].flags, "values")).toEqual([]);
      expect(today[name].arguments).toSatisfy((now) => stillTakes(old.arguments, now));
    },
  );

  test("its commands run, with the same exit codes and output", async () => {
    expect(await replay(await served(release), release.json("conversations/commands.json"))).toEqual([]);
  });

  test("serve takes its settings and keys from the environment", async () => {
    const installation = Installation.of(release, { project: "starter" });
    onTestFinished(() => installation.stop());
    const { server } = await installation.start("serve", [], {
      WAXWING_PORT: "0",
      WAXWING_ALLOW_ORIGIN: "https://shop.example",
      WAXWING_ADMIN_KEY: "simulated-admin",
      WAXWING_READ_KEY: "simulated-read",
      WAXWING_API_KEY: "simulated-api",
    });
    const statusOf = async (path, init = {}) => (await fetch(server.url + path, init)).status;
    expect(await statusOf("/default/export/events?apikey=simulated-admin")).toBe(200);
    expect(await statusOf("/default/export/aggregates?apikey=simulated-read")).toBe(200);
    expect(await statusOf("/default/v3/definitions?apikey=simulated-api")).toBe(200);
    const foreign = { method: "POST", headers: { origin: "https://other.example" }, body: "[]" };
    expect(await statusOf("/events", foreign)).toBe(403);
  });

  test("dev puts the script into a site", async () => {
    const installation = Installation.of(release, { project: "starter" });
    onTestFinished(() => installation.stop());
    const site = writeFiles(`${installation.folder}/site`, {
      "index.html": "<head></head><h1>Original</h1>",
    });
    const { server } = await installation.start("dev", ["--site", site, "--port", "0"]);
    const page = await fetch(server.url, { headers: { accept: "text/html" } });
    expect(await page.text()).toMatch(/<script.*<h1>Original/s);
  });
});
