import { exec } from "../runtime/exec.ts";
import { remoteSession, type ServerOptions, visitorIdOf } from "../runtime/options.ts";
import { tag } from "../runtime/rules.ts";
import type { Runtime, SelectionItem, Session } from "../runtime/types.ts";
import type { FlagHost } from "./types.ts";

/** Flags can be asked for nobody in particular. Without an id there are no rollouts and no experiments. */
export function flagVisitorId(options: ServerOptions): string {
  const { id } = options.inputs ?? {};
  const own = typeof id === "number" || (typeof id === "string" && id) ? `${id}` : undefined;
  if ((options.vid ?? options.session) != null) return visitorIdOf(options);
  return own ? visitorIdOf({ vid: own }) : "";
}

/** `open` gives the visitor's session as it is now, since each selection changes it. */
export function remoteHost(runtime: Runtime, open: () => Session): FlagHost {
  const { _visit: visit, _segment: segment, _ignored: ignored } = open();
  return {
    visit: { ...visit, traits: tag(runtime._rules, visit, undefined, segment) },
    ignored,
    select(a, inputs) {
      const session = open();
      // Bucketed by a company or the like, a visitor without an id of their own cannot be counted.
      const commit = visit.id ? session._commit : () => {};
      return exec(runtime, [{ a }], { ...session, _visit: { ...session._visit, inputs }, _commit: commit })
        .items[0] as SelectionItem;
    },
  };
}

/** A visitor with no past, for whom nothing is recorded. */
export const passingSession = (runtime: Runtime, options: ServerOptions) =>
  remoteSession(runtime, flagVisitorId(options), {}, options, () => {});
