import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { EVEN, writeProject } from "../test/projects.ts";
import { report, startServe, waxwing } from "./support/cli.ts";

test("counts are imported, reported, exported and fetched with a signed URL from the command line", async () => {
  const csv =
    "Date;Agent;Variation;Sels;g;g_sumsq\n03/04/2026;a;A;17.293;3.785;3.785\n03/04/2026;a;B;17.260;3.423;3.423\n";
  const dir = writeProject({
    goals: [{ code: "g" }],
    agents: [{ code: "a", choices: EVEN }],
    sources: [{ code: "copy", file: "out.csv", schedule: "manual" }],
    files: { "in.csv": csv },
  });
  const importing = (...flags) => waxwing("import", dir, join(dir, "in.csv"), ...flags);
  expect(await importing()).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/in.csv:2:1: .*--date-order/),
  });
  expect(await importing("--date-order", "mdy")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("Imported 2 rows"),
  });
  expect((await waxwing("report", dir, "--dataset", "first-party", "--thru", "2026-03-04")).stdout).toMatch(
    /too early.*none before 2026-03-11[\s\S]*B +17,260 +3,423 +19.83% +-9.4%/,
  );

  await waxwing("export", dir, "--dataset", "first-party", "--out", join(dir, "out.csv"));
  expect((await waxwing("fetch", dir)).code).toBe(0);
  expect(await report(dir, "--dataset", "copy")).toEqual(await report(dir, "--dataset", "first-party"));
  expect((await waxwing("plan", "--baseline", "5%", "--lift", "20%")).stdout).toContain("8,155 visitors");

  const server = await startServe(dir);
  const signed = (
    await waxwing("sign", `${server.url}/default/export/aggregates?dataset=copy&format=jsonl`, dir)
  ).stdout;
  const text = await (await fetch(signed)).text().finally(server.stop);
  expect(JSON.parse(text.split("\n")[0])).toMatchObject({ Date: "2026-03-04", Sels: 17_293 });
});
