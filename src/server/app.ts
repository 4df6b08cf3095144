import type { RequestListener } from "node:http";
import { getRequestListener } from "@hono/node-server";
import { type Context, Hono } from "hono";
import { UserError } from "../base/user-error.ts";
import { SCRIPT_FILE } from "../compile/compile.ts";
import { CommandError } from "../core/runtime/commands.ts";
import { PUBLIC_UPLOADS } from "../core/uploads.ts";
import { ProjectError } from "../project/problems.ts";
import { publicFlags } from "../project/project.ts";
import { type Env, forReaders } from "./access/authorize.ts";
import { createEventGate, createGate, type EventGate, type Gate } from "./access/gate.ts";
import { sessionRoutes } from "./access/session-routes.ts";
import { adminRoutes } from "./admin/routes.ts";
import { collector } from "./collector/collect.ts";
import { dashboardRoutes } from "./dashboard-routes.ts";
import { relayRoute } from "./editor/routes.ts";
import { answer } from "./http/answer.ts";
import { sendAsset } from "./http/assets.ts";
import { failure, RETRY_LATER, Refused, Unavailable } from "./http/failure.ts";
import { HASHED_FILE } from "./live/lazy-files.ts";
import { reportRoutes } from "./report-routes.ts";
import { runtimeRoutes } from "./runtime/routes.ts";
import { sendUpload } from "./send-upload.ts";
import type { Services } from "./services.ts";

/** Ends an answer that nobody reads. It is long enough for a fetch from a source, which sends nothing meanwhile. */
const IDLE_MS = 150_000;

const EVENTS_URL = /^\/events\/?(\?|$)/;

function cacheControl(name: string, { live }: Services) {
  if (name !== SCRIPT_FILE)
    return HASHED_FILE.test(name) ? "public, max-age=31536000, immutable" : "private, no-cache";
  // A flag that is switched off must be off at the next load, at the price of a revalidation.
  const { project } = live.current;
  return `public, max-age=${project.settings.cacheSeconds ?? (publicFlags(project).length ? 0 : 60)}`;
}

function explain(thrown: Error, c: Context<Env>, { log, meters }: Services) {
  const error: unknown = thrown.cause instanceof CommandError ? thrown.cause : thrown;
  if (error instanceof Refused) {
    if (error.status === 429) c.header("Retry-After", "60");
    return failure(c, error.status, error.message, error.more);
  }
  if (error instanceof ProjectError) return failure(c, 422, error.message, { problems: error.problems });
  if (error instanceof UserError || error instanceof CommandError) return failure(c, 400, error.message);
  if (c.env.incoming.readableAborted) return failure(c, 400, "The request was cut off");
  if (error instanceof Unavailable) {
    log.error({}, `The database failed: ${error.message}`);
    meters.failed("database");
    return c.json({ status: 503, err: "The database cannot be reached; try again" }, 503, RETRY_LATER);
  }
  log.error({ stack: thrown.stack }, `${c.req.method} ${c.req.routePath} failed: ${thrown.message}`);
  return failure(c, 500, "Something went wrong on the server");
}

function createRoutes(services: Services, gate: Gate, eventGate: EventGate) {
  const { live, store, meters, vitals } = services;
  return new Hono<Env>()
    .use(async (c, next) => {
      const since = performance.now();
      c.header("X-Content-Type-Options", "nosniff");
      await next();
      meters.answered(c.req.routePath, c.res.status, since);
    })
    .get("/livez", (c) => c.json({ status: 200 }))
    .get("/readyz", async (c) => {
      c.header("Cache-Control", "no-store");
      return (await vitals.isReady())
        ? c.json({ status: 200 })
        : failure(c, 503, "Events cannot be stored now");
    })
    .get("/healthz", async (c) => {
      await store.ping();
      return c.json({ status: 200 });
    })
    .get("/metrics", forReaders(services, { account: false }), async (c) => {
      const { text, type } = await meters.exposition();
      return c.body(text, 200, { "Content-Type": type });
    })
    .get("/:file{waxwing[\\w-]*\\.js}", async (c) => {
      const name = c.req.param("file");
      const asset = await live.asset(name);
      return asset ? sendAsset(c, asset, cacheControl(name, services)) : c.notFound();
    })
    .get(`/${PUBLIC_UPLOADS}:name`, (c) => sendUpload(c, live.current.project.dir, c.req.param("name")))
    .route("/", dashboardRoutes())
    .route("/", relayRoute(services))
    .route("/session", sessionRoutes(services))
    .route("/", reportRoutes(services))
    .route("/:account/v3", runtimeRoutes(services, gate, eventGate))
    .route("/admin/:account", adminRoutes(services))
    .notFound((c) => failure(c, 404, "There is no such route"))
    .onError((error, c) => explain(error, c, services));
}

/** Every route with its input and its answer. The dashboard's client is typed by this, so keep routes chained. */
export type Routes = ReturnType<typeof createRoutes>;

export function createApp(services: Services): RequestListener {
  const gate = createGate(services.limits);
  const eventGate = createEventGate(services.limits);
  const collect = collector(services, eventGate);
  const route = getRequestListener(createRoutes(services, gate, eventGate).fetch);
  return (request, response) => {
    if (!EVENTS_URL.test(request.url ?? "")) return route(request, response.setTimeout(IDLE_MS));
    const refusal = gate(request);
    if (!refusal) return collect(request, response);
    services.meters.answered("events", refusal.body.status, performance.now());
    answer(response, refusal.body, refusal.headers);
  };
}
