import type { Definitions } from "../core/runtime/definitions.ts";
import type { Project } from "../project/project.ts";
import { serverSource } from "./source.ts";
import { startClient } from "./start-client.ts";
import type { Client, CommonOptions } from "./types.ts";

export type { Client };

export interface ClientOptions extends CommonOptions {
  /** In place of `url`: a project, or its folder. */
  project?: Project | string;
  /** For a folder: the environment whose flags are enabled. */
  env?: string;
}

/** Reading a folder takes every parser and check, so only a client that does so loads them. */
async function readDefinitions(project: Project | string, env?: string): Promise<Definitions> {
  const { definitionsOf } = await import("../project/definitions.ts");
  if (typeof project !== "string") return definitionsOf(project);
  const { loadProject } = await import("../project/load.ts");
  return definitionsOf(await loadProject(project, { env }));
}

/**
 * A client that decides in this process, as the page and the REST route do. Its definitions come from a server
 * or from a project's folder. For a browser or a worker, import it from "waxwing/client".
 *
 * @example
 * const client = await createClient({ url: "https://ab.example.com", apiKey });
 * const { sels } = client.exec([{ a: "a-price" }], { vid, inputs: { plan: "pro" } });
 */
export async function createClient(
  source: ClientOptions | Project | string,
  more: ClientOptions = {},
): Promise<Client> {
  const isProject = typeof source === "string" || "settings" in source;
  const options = isProject ? { project: source, ...more } : { ...source, ...more };
  const { url, project, env } = options;
  if (url) return startClient(serverSource(url, options), options);
  if (!project) throw new TypeError('createClient needs a "project" or a "url".');
  return startClient(() => readDefinitions(project, env), options);
}
