import { dev as start } from "../qa/dev/dev.ts";
import { closeOnSignal } from "./signals.ts";

export async function dev(dir: string, options: { site: string; port: number }) {
  const server = await start(dir, { ...options, log: console.error });
  closeOnSignal(server.close);
  console.log(`Open ${server.url}\nPages reload when you save. Nothing here is counted.`);
}
