// "waxwing/client". Nothing that this file reaches may import Node's built-ins, or a project's loader.
import { serverSource } from "./source.ts";
import { startClient } from "./start-client.ts";
import type { Client, CommonOptions } from "./types.ts";

export type { Experiment, ExperimentResult, FlagResult } from "../core/flags/types.ts";
export { CommandError } from "../core/runtime/commands.ts";
export type { Command, ExecResult, FlagVisitor, Register, VisitorOptions } from "./registered.ts";
export type { StickyStore } from "./sticky-store.ts";
export type { Client };

export interface ClientOptions extends CommonOptions {
  /** A running `waxwing serve`. */
  url: string;
}

/** Whether this is a folder or a loaded project, in any form that the `createClient` of "waxwing" takes. */
const namesProject = (given: unknown) =>
  typeof given === "string" ||
  (typeof given === "object" && given !== null && ("project" in given || "settings" in given));

/**
 * A client that loads its definitions from a server and decides without further requests. It runs in Node, in
 * a browser and in a worker.
 *
 * @example
 * const client = await createClient({ url: "https://ab.example.com", apiKey });
 * const { sels } = client.exec([{ a: "a-price" }], { vid, inputs: { plan: "pro" } });
 * await client.close();
 */
export async function createClient(given: ClientOptions, more: Partial<ClientOptions> = {}): Promise<Client> {
  const options = { ...given, ...more };
  if (given?.url) return startClient(serverSource(options.url, options), options);
  const needsUrl =
    'The createClient of "waxwing/client" needs { url }, the address of a running "waxwing serve".';
  const forProjects = 'To read a project or its folder, use: import { createClient } from "waxwing".';
  throw new TypeError(namesProject(given) ? `${needsUrl} ${forProjects}` : needsUrl);
}
