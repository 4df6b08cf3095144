import { onTestFinished } from "vitest";
import { createApp } from "../src/server/app.ts";
import { toAsset } from "../src/server/assets.ts";
import { release } from "../src/server/live-project.ts";
import { buildReport } from "../src/stats/report.ts";
import { openSqlite } from "../src/store/sqlite.ts";
import { agent, EVEN, writeProject } from "./projects.ts";

export const GOALS = [{ code: "once" }, { code: "buy", limit: 3, value: { min: 0, max: 100 } }];

/** The server's app on an empty database, without a socket. */
export async function collector(settings = {}) {
  const dir = writeProject({ goals: GOALS, agents: [agent([], {}, { choices: EVEN })], ...settings });
  const current = {
    ...(await release(dir, { quick: true })),
    assets: new Map([["waxwing.js", toAsset("let script")]]),
  };
  const { project } = current;
  const store = await openSqlite(":memory:");
  onTestFinished(() => store.close());
  const app = createApp({ live: { current }, store, keys: { api: "key" }, log: () => {} });
  return {
    app,
    store,
    post: (body) =>
      app.request("/events", {
        method: "POST",
        body: typeof body === "string" ? body : JSON.stringify(body),
      }),
    choices: async (dataset) => (await buildReport(project, store, dataset)).agents["a-test"].choices,
  };
}

export const batch = (vid, events, fields = {}) => ({
  v: 1,
  vid,
  sent: Date.now(),
  events: events.map((event, index) => ({ id: `e${index}`, ts: Date.now() - 1000 + index, ...event })),
  ...fields,
});

export const selection = (c) => ({ a: "a-test", c, p: "r" });
