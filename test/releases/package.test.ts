// An application written for a release still compiles, runs and sees the same.
import { describe, expect, onTestFinished, test } from "vitest";
import { exportsOf, installApplication, runConsumer, typeCheck } from "./support/application.ts";
import { eventsNoLongerSent } from "./support/event-forms.ts";
import { Installation } from "./support/installation.ts";
import { losses } from "./support/losses.ts";
import { RELEASES } from "./support/releases.ts";
import { served } from "./support/served.ts";
import { Shop } from "./support/shop.ts";

describe.each(RELEASES)("$name", (release) => {
  const application = (installation = Installation.of(release)) => {
    installApplication(installation, release.path("programs"));
    return installation;
  };

  test("every entry point has its exports", async () => {
    const old = release.json("exports.json");
    expect(losses(old, await exportsOf(application(), Object.keys(old)), "values")).toEqual([]);
  });

  // Apart, because the generated types narrow every program that they are part of.
  test.each(["consumer.ts fixture.ts", "registered.ts"])("the type checker accepts %s", async (files) => {
    expect(await typeCheck(application(), files.split(" "))).toMatchObject({ code: 0, stdout: "" });
  });

  test("the application gets the same project, assignments and flags, and sends the same events", async () => {
    const installation = application(await served(release, { emptyDatabase: true }));
    const shop = await new Shop(installation.server).start();
    onTestFinished(() => shop.stop());
    const seen = await runConsumer(installation, shop.address);
    expect(losses(release.json("consumer-saw.json"), seen, "values")).toEqual([]);
    expect(eventsNoLongerSent(release.json("sent/node-client.json"), shop.bodies)).toEqual([]);
  });
});
