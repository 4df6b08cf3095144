import { attemptUrl } from "../attempt-url.ts";
import { isBot } from "../bots.ts";
import type { Seen } from "../conditions/visit.ts";
import { IDENTIFIER, isId } from "../identifiers.ts";
import { isTimeZone } from "../time-zone.ts";
import { demand } from "./commands.ts";
import { knownTraits } from "./rules.ts";
import type { Runtime, Session } from "./types.ts";

/** What a caller can say about the visitor, on any face. */
export interface VisitorOptions {
  inputs?: Record<string, unknown>;
  /** `type:value` or `cust/type:value`, as a list or separated by commas. Unknown ones are ignored. */
  traits?: string[] | string;
  /** Another name for traits; both are taken. */
  features?: string[] | string;
  segment?: string;
  qa?: boolean;
  /** Give the control and record nothing. */
  DNT?: boolean;
  /** Add a `log` that explains each decision. */
  debug?: boolean;
}

/** What a page knows by itself. */
export interface ServerOptions extends VisitorOptions {
  /** The visitor's id as an identifier: 1 to 100 letters, digits, dashes or underscores. */
  session?: string;
  /** Or as any text of up to 200 characters, such as the `waxwing_id` cookie. It wins over `session`. */
  vid?: string;
  ip?: string;
  ua?: string;
  /** The page's URL. */
  loc?: string;
  ref?: string;
  cookies?: string;
  language?: string;
  /** The visitor's time zone. Default: the project's. */
  timezone?: string;
}

const toList = (written: string[] | string = []) =>
  typeof written === "string" ? written.split(",") : written;

export const passedTraits = ({ traits, features }: VisitorOptions, runtime: Runtime) =>
  traits || features ? knownTraits([...toList(traits), ...toList(features)], runtime._traits) : [];

/** The session of a visitor who is not in front of us. */
export function remoteSession(
  runtime: Runtime,
  id: string,
  seen: Seen,
  options: ServerOptions,
  commit: Session["_commit"],
): Session {
  const { inputs = {}, ip, ua, loc, segment } = options;
  const url = attemptUrl(loc);
  demand(!loc || url, '"loc" must be a whole URL');
  demand(
    !options.timezone || isTimeZone(options.timezone),
    '"timezone" must be a time zone, such as "Europe/Berlin"',
  );
  return {
    _visit: {
      id,
      inputs: ip ? { ip, ...inputs } : inputs,
      traits: passedTraits(options, runtime),
      seen,
      qa: options.qa,
      url,
      referrer: options.ref,
      cookies: options.cookies,
      userAgent: ua,
      language: options.language,
      timezone: options.timezone,
    },
    _segment: segment,
    _ignored: options.DNT ? "x" : ua && isBot(ua) ? "b" : undefined,
    _log: options.debug ? [] : undefined,
    _commit: commit,
  };
}

export function visitorIdOf({ session, vid }: ServerOptions = {}): string {
  demand(
    session == null || (typeof session === "string" && IDENTIFIER.test(session)),
    '"session" must be 1 to 100 letters, digits, dashes or underscores',
  );
  demand(vid == null || isId(vid), '"vid" must be text of 1 to 200 characters, without control characters');
  demand(vid ?? session, '"session" is missing');
  return (vid ?? session) as string;
}
