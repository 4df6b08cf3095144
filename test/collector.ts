import { join } from "node:path";
import { inject, onTestFinished } from "vitest";
import { buildReport } from "../src/results/stats/report.ts";
import { serve } from "../src/server/serve.ts";
import { emptySchema } from "./postgres.ts";
import { agent, EVEN, tempFolder, writeProject } from "./projects.ts";

/** Some tests replace the global one. */
const realFetch = fetch;

export const GOALS = [{ code: "once" }, { code: "buy", limit: 3, value: { min: 0, max: 100 } }];

export const KEYS = { api: "key", admin: "admin-key", read: "read-key" };

export const onPostgres = !!process.env.ON_POSTGRES;

/** Of the kind that this run of the suite is for. */
export const emptyDatabase = async () =>
  onPostgres ? emptySchema(inject("postgres")) : join(tempFolder(), "test.db");

/** A server on loopback, with an empty database. */
export async function collector(settings = {}, options = {}) {
  const dir =
    options.dir ?? writeProject({ goals: GOALS, agents: [agent([], {}, { choices: EVEN })], ...settings });
  const db = options.db ?? (await emptyDatabase());
  const logged = [];
  const note = (fields, message) => logged.push(`${message} ${JSON.stringify(fields)}`);
  const log = { info: note, warn: note, error: note };
  const server = await serve(dir, {
    port: 0,
    host: "127.0.0.1",
    keys: KEYS,
    compile: { quick: true },
    log,
    ...options,
    db,
  });
  onTestFinished(server.close);
  const { store, live } = server.services;
  const request = (path, init) => realFetch(server.url + path.replace(/^http:\/\/[^/]+/, ""), init);
  const toBody = (body) =>
    typeof body === "object" && !(body instanceof Uint8Array || body instanceof FormData)
      ? JSON.stringify(body)
      : body;
  const report = async (query) =>
    (await buildReport(live.current.project, store, { dataset: "production", ...query })).agents;

  return {
    ...server,
    dir,
    db,
    store,
    logged,
    report,
    app: { request },
    post: (body, headers) => request("/events", { method: "POST", body: toBody(body), headers }),
    choices: async (dataset = "production") => (await report({ dataset }))["a-test"].choices,
    script: async () => (await request("/waxwing.js")).text(),
    /** Takes "METHOD path". A path without a first slash is under /admin/default. */
    async admin(line, body, headers = {}) {
      const [method, path] = line.split(" ");
      const response = await request(path.startsWith("/") ? path : `/admin/default/${path}`, {
        method,
        body: toBody(body),
        headers: { authorization: `Bearer ${KEYS.admin}`, ...headers },
      });
      const text = await response.text();
      const isJson = response.headers.get("content-type")?.startsWith("application/json");
      return {
        text,
        ...(isJson && JSON.parse(text)),
        status: response.status,
        etag: response.headers.get("etag"),
      };
    },
  };
}

export { batch, crowd, dayAgo, selection, TWO_WEEKS } from "./crowds.ts";
