import type { Seen } from "../../src/core/conditions/visit.ts";
import type { Command, ExecResult } from "../../src/core/runtime/types.ts";
import { attempt } from "../attempt.ts";
import { followDataLayer } from "../triggers/data-layer.ts";
import type { Execute, ExecuteOptions } from "./execute.ts";

interface Options extends ExecuteOptions {
  /** A data layer, or its name, whose commands this instance runs. */
  dataLayer?: string | unknown[];
}

type Callback = (error: unknown, result?: ExecResult) => void;

/** What the Runtime API adds to the page API. */
export const clientApi = (execute: Execute) => {
  class ClientApi {
    declare exec: (commands: unknown, callback?: Callback) => ExecResult | undefined;

    constructor(options: Options = {}) {
      const otherSeen: Seen = {};
      this.exec = (commands, callback) => {
        const result = attempt(() => execute(commands, options, otherSeen), callback);
        if (result) callback?.(null, result);
        return result;
      };
      if (!options.dataLayer) return;
      followDataLayer((item: Command) => {
        if (item.a || item.g || item.t) this.exec([item]);
      }, options.dataLayer);
    }
  }
  return { ClientApi, exec: new ClientApi().exec };
};
