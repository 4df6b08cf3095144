import { createServer } from "node:http";
import { getRequestListener } from "@hono/node-server";
import { openStore } from "../store/open.ts";
import { createApp } from "./app.ts";
import { loadKeys } from "./keys.ts";
import { type Listening, listen } from "./listen.ts";
import { openLiveProject } from "./live-project.ts";

export interface ServeOptions {
  port: number;
  host: string;
  db?: string;
  rateLimit?: number;
  log(message: string): void;
}

/** Serves a project's script and collects its events. */
export async function serve(
  dir: string,
  { port, host, db, rateLimit, log }: ServeOptions,
): Promise<Listening> {
  const closers: (() => Promise<void>)[] = [];
  const close = async () => {
    for (const closer of closers.splice(0).reverse()) await closer();
  };
  try {
    const live = await openLiveProject(dir, {
      onRebuild: (error) =>
        log(error ? `${error.message}\nStill serving the last good build.` : "Rebuilt the script."),
    });
    closers.push(live.close);
    const store = await openStore(live.current.project.dir, db);
    closers.push(store.close);
    const app = createApp({ live, store, log, rateLimit, keys: await loadKeys(live.current.project.dir) });
    const server = await listen(createServer(getRequestListener(app.fetch)), port, host);
    closers.push(server.close);
    return { url: server.url, close };
  } catch (error) {
    await close();
    throw error;
  }
}
