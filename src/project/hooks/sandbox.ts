import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { packagePath } from "../../base/package-root.ts";
import type { HookCall, HookOutcome } from "./protocol.ts";

/** Runs hooks one at a time on a thread of their own, which can be ended whatever they are doing. */
export function openSandbox(limits: HookCall["limits"]) {
  let worker: Worker | undefined;
  const close = async () => {
    await worker?.terminate();
    worker = undefined;
  };

  async function run(call: Omit<HookCall, "limits">): Promise<HookOutcome> {
    if (!worker) {
      worker = new Worker(packagePath("dist/hook-worker.js"), { workerData: limits, env: {}, execArgv: [] });
      await once(worker, "message");
    }
    worker.postMessage({ ...call, limits });
    const outcome = await once(worker, "message", { signal: AbortSignal.timeout(limits.wallMs) }).then(
      ([answer]) => answer as HookOutcome,
      (error): HookOutcome => ({
        error:
          error.name === "AbortError"
            ? `It was stopped after its limit of ${limits.wallMs} ms of wall time`
            : `It crashed: ${error.message}`,
        stopped: true,
        console: [],
        exports: [],
      }),
    );
    if (outcome.stopped) await close();
    return outcome;
  }
  return { run, close };
}
