import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { SCRIPT_FILE } from "../compile/compile.ts";
import { KEY_NAMES, KEYS_FILE } from "../server/access/keys.ts";
import { createLog, type LogFormat } from "../server/monitoring/log.ts";
import { type ServeOptions, serve as start } from "../server/serve.ts";
import { closeOnSignal } from "./signals.ts";
import { tagFor } from "./tag.ts";

export async function serve(dir: string, options: Omit<ServeOptions, "log"> & { logFormat?: LogFormat }) {
  // With memory to spare, V8 lets garbage grow to four times the live heap before it collects.
  setFlagsFromString("--heap-growing-percent=20");
  // The lock library ends the process on this signal. A file at its size limit is only a full disk.
  process.on("SIGXFSZ", () => {});
  const log = createLog(options.logFormat);
  const server = await start(dir, { ...options, log });
  closeOnSignal(async () => {
    log.info({}, "Finishing the requests under way.");
    await server.close();
  });
  console.log(
    `Listening on ${server.url}\nPaste this first in <head>: ${tagFor(`${server.url}/${SCRIPT_FILE}`)}`,
  );
  const generated = Object.values(KEY_NAMES).filter((name) => !process.env[name]);
  if (generated.length)
    console.log(
      `The dashboard is at that address. The keys ${generated.join(", ")} are in ${join(dir, KEYS_FILE)}`,
    );
  log.info({ url: server.url }, "Started.");
}
