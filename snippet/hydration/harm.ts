import { attempt, listen } from "../attempt.ts";
import { reportError } from "../report/errors.ts";
import { onEnd } from "../scope.ts";
import type { Run } from "../types.ts";

/** How frameworks word it. In production React gives a number, and Angular trips over a node that is no element. */
const HYDRATION_ERROR = /\bhydrat.*(match|fail)|fail.*\bhydrat|error #4(18|2[235])|NG050|hasAttribute/is;

const suspects = /* @__PURE__ */ new Set<(message: string) => unknown>();

let isListening: boolean;

const inspect = (message: string) => {
  if (HYDRATION_ERROR.test(message)) for (const suspect of suspects) suspect(message);
};

/**
 * Reports the page's hydration errors as errors of a variation, if `isExposed` says that hydration could
 * see its changes. Many sites have such errors of their own, which must not count against one side.
 */
export const reportHydrationErrors = (run: Run, isExposed: () => unknown) => {
  const suspect = (message: string) => isExposed() && reportError(run, `Hydration failed: ${message}`);
  suspects.add(suspect);
  onEnd(run, () => suspects.delete(suspect));
  if (isListening) return;
  isListening = true;
  listen("error", (event) => inspect((event as ErrorEvent).message));
  // Vue, Svelte and Angular recover, and say so only in the console.
  for (const level of ["error", "warn"] as const) {
    const log = console[level];
    console[level] = (...args) => {
      attempt(() => inspect(args.slice(0, 2).join(" ")));
      log.apply(console, args);
    };
  }
};
