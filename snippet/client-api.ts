import type { Seen } from "../src/core/conditions/visit.ts";
import { exec } from "../src/core/runtime/exec.ts";
import { passedTraits, type VisitorOptions } from "../src/core/runtime/options.ts";
import type { Command, ExecResult, Runtime } from "../src/core/runtime/types.ts";
import { attempt } from "./attempt.ts";
import { forced } from "./qa/preview.ts";
import { traceResult } from "./qa/trace.ts";
import { enqueue } from "./report/enqueue.ts";
import { announce } from "./report/selections.ts";
import { followDataLayer } from "./triggers/data-layer.ts";
import { segment } from "./visitor/context.ts";
import { remember } from "./visitor/memory.ts";
import { ignoredAs, track } from "./visitor/tracking.ts";
import { pageVisit } from "./visitor/visit.ts";

interface Options extends VisitorOptions {
  /** Another visitor than the cookie's. What is decided for them is remembered by the instance only. */
  vid?: string;
  session?: string;
  /** A data layer, or its name, whose commands this instance runs. */
  dataLayer?: string | unknown[];
}

type Callback = (error: unknown, result?: ExecResult) => void;

let runtime: Runtime;
/** What is decided but not yet stored, while we wait for consent. */
let unstored: Seen = {};

const previewed = (commands: Command[]) =>
  commands.map((command) =>
    forced.get(command.a as string) ? { ...command, c: [forced.get(command.a as string)], x: [] } : command,
  );

export const execute = (commands: unknown, options: Options = {}, own: Seen = {}): ExecResult => {
  const page = pageVisit();
  const id = options.vid ?? options.session ?? page.id;
  const qa = page.qa || options.qa;
  // A QA call, or one for someone else, must not touch this visitor's selections.
  const isApart = id !== page.id || (qa !== page.qa && !!qa);
  const visit = {
    id,
    qa,
    inputs: { __proto__: null, ...page.inputs, ...options.inputs },
    traits: [...new Set([...page.traits, ...passedTraits(options, runtime)])].filter((trait) =>
      runtime._traits.includes(trait),
    ),
    seen: isApart ? own : { ...page.seen, ...unstored },
  };
  const result = exec(runtime, WITH.qa && Array.isArray(commands) ? previewed(commands) : commands, {
    _visit: visit,
    _segment: options.segment ?? segment,
    _ignored: options.DNT ? "x" : ignoredAs,
    _log: options.debug ? [] : undefined,
    _commit(changes, observations) {
      Object.assign(isApart ? own : unstored, changes);
      track(() => {
        unstored = {};
        if (!isApart) for (const key of Object.keys(changes)) remember(key, changes[key] as string | number);
        for (const [observation, traits] of observations) {
          enqueue(observation, { vid: id, ...(qa && { qa }), ...(traits?.[0] && { traits }) });
          if ("p" in observation)
            announce({ agent: observation.a, choice: observation.c, policy: observation.p });
        }
      });
    },
  });
  if (WITH.qa) traceResult(result, visit.seen);
  return result;
};

class ClientApi {
  declare exec: (commands: unknown, callback?: Callback) => ExecResult | undefined;

  constructor(options: Options = {}) {
    const own: Seen = {};
    this.exec = (commands, callback) => {
      const result = attempt(() => execute(commands, options, own), callback);
      if (result) callback?.(null, result);
      return result;
    };
    if (options.dataLayer)
      followDataLayer(
        (item: Command) => (item.a || item.g || item.t) && this.exec([item]),
        options.dataLayer,
      );
  }
}

/** What the Runtime API adds to the page API. */
export const clientApi = (compiled: Runtime) => {
  runtime = compiled;
  return { ClientApi, exec: new ClientApi().exec };
};
