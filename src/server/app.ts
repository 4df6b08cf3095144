import { Hono } from "hono";
import { QA_FILE_PREFIX, SCRIPT_FILE } from "../compile/compile.ts";
import type { Store } from "../store/store.ts";
import { sendAsset } from "./assets.ts";
import { eventRoutes } from "./events.ts";
import { failure } from "./failure.ts";
import type { Keys } from "./keys.ts";
import type { LiveProject } from "./live-project.ts";
import { rateLimit } from "./rate-limit.ts";
import { runtimeRoutes } from "./runtime.ts";

export interface Services {
  live: Pick<LiveProject, "current">;
  store: Store;
  keys: Keys;
  /** POSTs a minute from one address; 0 or none is no limit. */
  rateLimit?: number;
  log(message: string): void;
}

/** A stopped test is gone from every page within a minute. */
const SCRIPT_CACHE = "public, max-age=60";
const HASHED_CACHE = "public, max-age=31536000, immutable";

export function createApp(services: Services) {
  const { live, store, log } = services;
  return new Hono()
    .post("*", rateLimit(services.rateLimit ?? 0))
    .route("/events", eventRoutes(services))
    .route("/:account/v3", runtimeRoutes(services))
    .get("/healthz", (c) =>
      store.ping().then(
        () => c.json({ status: 200 }),
        () => failure(c, 503, "The database cannot be reached"),
      ),
    )
    .get("/:file{waxwing[\\w-]*\\.js}", (c) => {
      const name = c.req.param("file");
      const asset = live.current.assets.get(name);
      return asset
        ? sendAsset(
            c,
            asset,
            name === SCRIPT_FILE
              ? SCRIPT_CACHE
              : name.startsWith(QA_FILE_PREFIX)
                ? "private, no-cache"
                : HASHED_CACHE,
          )
        : c.notFound();
    })
    .notFound((c) => failure(c, 404, "There is no such route"))
    .onError((error, c) => {
      log(`${c.req.method} ${c.req.path} failed: ${error.stack}`);
      return failure(c, 500, "Something went wrong on the server");
    });
}
