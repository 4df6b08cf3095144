import type { Context } from "hono";
import { isBot } from "../../core/bots.ts";
import { IDENTIFIER } from "../../core/identifiers.ts";
import { CommandError, demand } from "../../core/runtime/commands.ts";
import type { ServerOptions } from "../../core/runtime/options.ts";
import { parseBody } from "../http/body-limit.ts";
import type { Release } from "../live/release.ts";

const MAX_OPTION_LENGTH = 4000;

/** The vendor's Java client sends Latin-1, and does not always say so. */
function decodeBody(bytes: ArrayBuffer): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("latin1").decode(bytes);
  }
}

async function readBody(c: Context): Promise<Record<string, unknown>> {
  let body: unknown;
  try {
    body = parseBody(decodeBody(await c.req.arrayBuffer()));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new CommandError(error.message);
  }
  demand(body && typeof body === "object", 'The body must be {"commands": […]}');
  return Array.isArray(body) ? { commands: body } : (body as Record<string, unknown>);
}

/**
 * The User-Agent header, if a browser or a crawler sent it. That of a server's HTTP library says nothing about the
 * visitor, and could get all of that server's visitors taken for bots.
 */
function visitorUserAgent(header: string | undefined): string | undefined {
  if (!header) return undefined;
  const isBrowser = header.startsWith("Mozilla/");
  return isBrowser || (header.includes("bot") && isBot(header)) ? header : undefined;
}

/** Gathers the commands and options of a request from its query, body and headers, in that order. */
export async function readRuntimeRequest(
  c: Context,
  { readInputs, locate, project }: Release,
  proxies?: number,
): Promise<{ body: Record<string, unknown>; options: ServerOptions }> {
  const body = await readBody(c);
  const header = (name: string) => c.req.header(name);
  const text = (name: string, headerName?: string) => {
    const given = c.req.query(name) ?? body[name] ?? (headerName && header(headerName));
    const value =
      Array.isArray(given) && given.every((item) => typeof item === "string") ? given.join() : given;
    if (value == null || value === "") return undefined;
    demand(
      typeof value !== "object" && String(value).length <= MAX_OPTION_LENGTH,
      `"${name}" must be text of at most ${MAX_OPTION_LENGTH} characters`,
    );
    return String(value);
  };
  const flag = (name: string, headerName?: string) => /^(true|1)$/i.test(text(name, headerName) ?? "");

  const inputs = body.inputs ?? {};
  demand(typeof inputs === "object" && !Array.isArray(inputs), '"inputs" must be an object');
  const passed = readInputs([
    ...Object.entries(inputs),
    ...Object.entries(c.req.query()).filter(([name]) => name.startsWith("@")),
  ]);
  const segment = text("segment", "x-mpath-segment");
  demand(
    !segment || IDENTIFIER.test(segment),
    '"segment" must be 1 to 100 letters, digits, dashes or underscores',
  );
  const ua = text("ua") ?? visitorUserAgent(header("user-agent"));

  return {
    body,
    options: {
      session: text("session", "x-mpath-session"),
      vid: text("vid"),
      inputs: {
        ...locate(
          text("ip") ?? (typeof passed.ip === "string" ? passed.ip : undefined),
          header,
          proxies || 1,
        ),
        ...passed,
      },
      traits: text("traits"),
      features: text("features", "x-mpath-features"),
      segment,
      ua,
      loc: text("loc", "referer"),
      ref: text("ref"),
      cookies: text("cookies"),
      language: text("language", "accept-language")?.split(/[,;]/)[0],
      timezone: text("timezone") ?? project.settings.timezone,
      qa: flag("qa"),
      DNT: flag("DNT", "dnt"),
      debug: flag("debug"),
    },
  };
}
