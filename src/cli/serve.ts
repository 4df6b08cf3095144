import { join } from "node:path";
import { SCRIPT_FILE } from "../compile/compile.ts";
import { KEYS_FILE } from "../server/keys.ts";
import { type ServeOptions, serve as start } from "../server/serve.ts";
import { closeOnSignal } from "./signals.ts";
import { tagFor } from "./tag.ts";

export async function serve(dir: string, options: Omit<ServeOptions, "log">) {
  const server = await start(dir, { ...options, log: console.error });
  closeOnSignal(server.close);
  console.log(
    `Listening on ${server.url}\nPaste this first in <head>: ${tagFor(`${server.url}/${SCRIPT_FILE}`)}`,
  );
  if (!process.env.WAXWING_API_KEY) console.log(`The Runtime API's key is in ${join(dir, KEYS_FILE)}`);
}
