import { type Definitions, toRuntime } from "../core/runtime/definitions.ts";
import type { Runtime } from "../core/runtime/types.ts";
import type { Project } from "../project/project.ts";

export interface SourceOptions {
  /** A project, or its folder. */
  project?: Project | string;
  /** For a folder: the environment whose flags are enabled. */
  env?: string;
  /** Or a running `waxwing serve`, with its API key and the project's account. */
  url?: string;
  apiKey?: string;
  account?: string;
}

export interface Loaded {
  definitions: Definitions;
  runtime: Runtime;
  etag?: string;
}

const REQUEST_MS = 10_000;

async function download(
  { url, apiKey = process.env.WAXWING_API_KEY, account = "default" }: SourceOptions,
  previous?: Loaded,
): Promise<Loaded> {
  const address = `${url?.replace(/\/$/, "")}/${account}/v3/definitions`;
  const headers = {
    authorization: `Bearer ${apiKey ?? ""}`,
    ...(previous?.etag && { "if-none-match": previous.etag }),
  };
  const response = await fetch(address, { headers, signal: AbortSignal.timeout(REQUEST_MS) });
  const body = await response.text();
  if (response.status === 304 && previous) return previous;
  if (!response.ok) throw new Error(`${address} answered ${response.status}: ${body.slice(0, 200)}`);
  const definitions: Definitions = JSON.parse(body);
  return { definitions, runtime: toRuntime(definitions), etag: response.headers.get("etag") ?? undefined };
}

export async function loadDefinitions(options: SourceOptions, previous?: Loaded): Promise<Loaded> {
  if (options.url) return download(options, previous);
  if (!options.project) throw new TypeError('createClient needs a "project" or a "url".');
  const [{ loadProject }, { definitionsOf }] = await Promise.all([
    import("../project/load.ts"),
    import("../project/definitions.ts"),
  ]);
  const definitions = definitionsOf(
    typeof options.project === "string"
      ? await loadProject(options.project, { env: options.env })
      : options.project,
  );
  return { definitions, runtime: toRuntime(definitions) };
}
