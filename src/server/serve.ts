import { createServer } from "node:http";
import type { CompileOptions } from "../compile/compile.ts";
import { PROJECT_FILES, watchFolder } from "../project/files/watch.ts";
import { loadAround } from "../project/set-aside.ts";
import { adviseOnAccess } from "./access/advice.ts";
import { createGuessGuard } from "./access/guesses.ts";
import { type Keys, loadKeys } from "./access/keys.ts";
import { createSessionKeeper } from "./access/session-keeper.ts";
import { createApp } from "./app.ts";
import { createHold } from "./collector/hold.ts";
import { createRelay } from "./editor/relay.ts";
import { type Listening, listen } from "./http/listen.ts";
import { startJobs } from "./jobs.ts";
import { openLiveProject } from "./live/live-project.ts";
import { openLiveStore } from "./live/live-store.ts";
import type { Log } from "./monitoring/log.ts";
import { createMeters } from "./monitoring/meters.ts";
import { createVitals } from "./monitoring/vitals.ts";
import type { Limits, Services } from "./services.ts";
import { createWorkshop } from "./tasks/workshop.ts";

export interface ServeOptions extends Limits {
  port: number;
  host: string;
  db?: string;
  env?: string;
  /** Seconds that a client has to send its whole request. */
  requestTimeout?: number;
  /** Seconds between looks at the project's files, where the system gives no notice of changes. */
  poll?: number;
  keys?: Keys;
  compile?: CompileOptions;
  log: Log;
}

/** Longer than load balancers keep an idle connection, or they would reuse one that we have closed. */
const KEEP_ALIVE_MS = 65_000;
const MAX_HEADER_SECONDS = 10;
/** How often Node enforces the timeouts. By default a slow client could outstay them by 30 seconds. */
const TIMEOUT_CHECK_MS = 1000;

async function followFiles({ live, log, meters }: Services, pollSeconds?: number) {
  let lastFailure: string | undefined;
  const announce = (changed: boolean) => {
    const { failure } = live;
    if (changed || (lastFailure && !failure)) log.info({}, "Rebuilt the script.");
    if (failure && failure !== lastFailure) {
      meters.failed("build");
      log.error({}, `${failure}\nStill serving the last good build.`);
    }
    lastFailure = failure;
  };
  const reload = async () => announce(await live.reload().catch(() => false));
  announce(false);
  const stop = await watchFolder(live.current.project.dir, PROJECT_FILES, reload);
  const timer = pollSeconds ? setInterval(reload, pollSeconds * 1000) : undefined;
  return async () => {
    clearInterval(timer);
    await stop();
  };
}

/** Serves a project's script, collector, APIs and dashboard. */
export async function serve(dir: string, options: ServeOptions): Promise<Listening & { services: Services }> {
  const { port, host, db, log, requestTimeout = 15 } = options;
  const closers: (() => Promise<void>)[] = [];
  const close = async () => {
    for (const closer of closers.splice(0).reverse()) await closer();
  };
  try {
    const loaded = await loadAround(dir, options.env);
    const { project } = loaded;
    const keys = options.keys ?? (await loadKeys(project.dir));
    adviseOnAccess(log, keys, project.settings.endpoint, options);
    const store = await openLiveStore(project.dir, db, log);
    closers.push(store.close);
    const workshop = createWorkshop(store);
    const building = { apart: true, besideDashboard: true, ...options.compile };
    const live = await openLiveProject(
      loaded,
      store.isOpen() ? store : undefined,
      building,
      workshop.compile,
    );
    store.onLateOpen(live.restore);
    const meters = createMeters();
    const services: Services = {
      live,
      store,
      log,
      keys,
      meters,
      workshop,
      guesses: createGuessGuard(log),
      hold: createHold(live, store, log, meters),
      vitals: createVitals(store),
      sessions: createSessionKeeper(store),
      relay: createRelay(),
      limits: options,
    };
    closers.push(await followFiles(services, options.poll));
    closers.push(startJobs(services));
    // Before the jobs are waited for, one of which may be waiting for a slow source.
    closers.push(workshop.close);

    const timeouts = {
      requestTimeout: requestTimeout * 1000,
      headersTimeout: Math.min(MAX_HEADER_SECONDS, requestTimeout) * 1000,
    };
    const http = createServer(
      { ...timeouts, connectionsCheckingInterval: TIMEOUT_CHECK_MS, keepAliveTimeout: KEEP_ALIVE_MS },
      createApp(services),
    );
    const server = await listen(http, port, host);
    closers.push(server.close);
    return { url: server.url, close, services };
  } catch (error) {
    await close();
    throw error;
  }
}
