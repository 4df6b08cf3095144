import type { Seen } from "../../src/core/conditions/visit.ts";
import { exec } from "../../src/core/runtime/exec.ts";
import { passedTraits, type VisitorOptions } from "../../src/core/runtime/options.ts";
import type { Command, ExecResult, Runtime } from "../../src/core/runtime/types.ts";
import { forced } from "../qa/preview.ts";
import { traceResult } from "../qa/trace.ts";
import { enqueue } from "../report/enqueue.ts";
import { announce, reportSelection } from "../report/selections.ts";
import type { Agent } from "../types.ts";
import { segment } from "../visitor/context.ts";
import { hasGaps, remember } from "../visitor/memory.ts";
import { ignoredAs, lasting, track } from "../visitor/tracking.ts";
import { pageVisit } from "../visitor/visit.ts";

export interface ExecuteOptions extends VisitorOptions {
  /** Another visitor than the cookie's. */
  vid?: string;
  session?: string;
}

/** What is decided for another visitor than the page's is remembered in `otherSeen`, and nowhere else. */
export type Execute = (commands: unknown, options?: ExecuteOptions, otherSeen?: Seen) => ExecResult;

const withPreview = (commands: Command[]) =>
  commands.map((command) => {
    const choice = forced.get(command.a as string);
    return choice ? { ...command, c: [choice], x: [] } : command;
  });

/** The page goes on showing what it was given, so a yes after a refusal must count that. */
const keepSelections = (runtime: Runtime, { items }: ExecResult) => {
  for (const item of items) {
    if (!("a" in item && item.s === "ok" && /[rafs]/.test(item.p))) continue;
    const choice = [item.c].flat()[0] as string;
    lasting.set(item.a, () => reportSelection(runtime._agents.get(item.a) as Agent, choice));
  }
};

/** Runs the Runtime API's commands with this page's visitor, storage and outbox. */
export const createExecute = (runtime: Runtime): Execute => {
  /** What is decided but not yet stored, while we wait for consent. */
  let unstored: Seen = {};
  lasting.set("+unstored", () => {
    unstored = {};
  });

  return (commands, options = {}, otherSeen = {}) => {
    const page = pageVisit();
    const id = options.vid ?? options.session ?? page.id;
    const qa = page.qa || options.qa;
    // A QA call, or one for someone else, must not touch this visitor's selections.
    const isOther = id !== page.id || (qa && !page.qa);
    const visit = {
      id,
      qa,
      inputs: { __proto__: null, ...page.inputs, ...options.inputs },
      traits: [...new Set([...page.traits, ...passedTraits(options, runtime)])].filter((trait) =>
        runtime._traits.includes(trait),
      ),
      seen: isOther ? otherSeen : { ...page.seen, ...unstored },
    };
    const result = exec(runtime, WITH.qa && Array.isArray(commands) ? withPreview(commands) : commands, {
      _visit: visit,
      _segment: options.segment ?? segment,
      _ignored: options.DNT ? "x" : ignoredAs,
      _hasGaps: !isOther && hasGaps(),
      _log: options.debug ? [] : undefined,
      _commit(changes, observations) {
        Object.assign(isOther ? otherSeen : unstored, changes);
        track(() => {
          unstored = {};
          if (!isOther)
            for (const key of Object.keys(changes)) remember(key, changes[key] as string | number);
          for (const [observation, traits] of observations) {
            enqueue(observation, { vid: id, ...(qa && { qa }), ...(traits?.[0] && { traits }) });
            if ("p" in observation)
              announce({ agent: observation.a, choice: observation.c, policy: observation.p });
          }
        });
      },
    });
    if (!isOther) keepSelections(runtime, result);
    if (WITH.qa) traceResult(result, visit.seen);
    return result;
  };
};
