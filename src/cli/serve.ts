import { SCRIPT_FILE } from "../compile/compile.ts";
import { type ServeOptions, serve as start } from "../server/serve.ts";
import { closeOnSignal } from "./signals.ts";
import { tagFor } from "./tag.ts";

export async function serve(dir: string, options: Omit<ServeOptions, "log">) {
  const server = await start(dir, { ...options, log: console.error });
  closeOnSignal(server.close);
  console.log(
    `Listening on ${server.url}\nPaste this first in <head>: ${tagFor(`${server.url}/${SCRIPT_FILE}`)}`,
  );
}
