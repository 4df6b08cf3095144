// The thread that runs hooks, in QuickJS. The code inside sees only what is handed to it here, as JSON text.
import { setTimeout as sleep } from "node:timers/promises";
import { parentPort, workerData } from "node:worker_threads";
import variant from "@jitl/quickjs-wasmfile-release-sync";
import {
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type QuickJSSyncVariant,
} from "quickjs-emscripten-core";
import { guardedFetch } from "./guarded-fetch.ts";
import { PRELUDE } from "./prelude.ts";
import type { HookCall, HookOutcome } from "./protocol.ts";

const MAX_CONSOLE_LINES = 200;
const MAX_LINE_LENGTH = 2000;
const MAX_FETCHES = 20;
const MAX_TIMERS = 1000;
const PAGES_PER_MB = 16;
const INITIAL_MB = 16;
/** About how much of its memory the engine keeps for its own stack and data. */
const ENGINE_MB = 6;
/** QuickJS tells of it only in words. With no memory left even for an error, it throws `null`. */
const OUT_OF_MEMORY = /^(null|.*out of memory|.*string too long)/;

// QuickJS's `setMemoryLimit` does not add up large strings and buffers, so a hook could exhaust the server's memory:
// https://github.com/justjake/quickjs-emscripten/issues/271. We cap the WebAssembly memory that it runs in instead.
const { Memory } = Reflect.get(globalThis, "WebAssembly");
const maximum = Math.max(INITIAL_MB, workerData.memoryMb + ENGINE_MB) * PAGES_PER_MB;
const engine = await newQuickJSWASMModuleFromVariant(
  newVariant(variant as unknown as QuickJSSyncVariant, {
    wasmMemory: new Memory({ initial: INITIAL_MB * PAGES_PER_MB, maximum }),
  }),
);

function run({ code, name, args, limits }: HookCall, resolve: (outcome: HookOutcome) => void) {
  const runtime = engine.newRuntime({ maxStackSizeBytes: 256 * 1024 });
  const context = runtime.newContext();
  const lines: string[] = [];
  const ended = new AbortController();
  const counts = { fetches: 0, timers: 0 };
  // Handles into the engine are not garbage collected. These are disposed of at the end, the newest first.
  const owned: { alive: boolean; dispose(): void }[] = [context, runtime];
  const own = <Item extends (typeof owned)[number]>(item: Item) => {
    owned.unshift(item);
    return item;
  };
  let outcome: Partial<HookOutcome> | undefined;
  let spentMs = 0;
  let elapsedMs = () => 0;

  /** Runs code in the sandbox against its CPU budget, and concludes once there is an outcome. */
  function enter(work: () => void) {
    if (ended.signal.aborted) return;
    const since = performance.now();
    const cpu = process.cpuUsage();
    // Both measures overstate this thread's CPU time, so the smaller is taken: the clock also counts other processes,
    // and the process's usage its other threads.
    elapsedMs = () => Math.min(performance.now() - since, process.cpuUsage(cpu).user / 1000);
    try {
      work();
      context.unwrapResult(runtime.executePendingJobs());
    } catch (error) {
      outcome ??= { error: (error as Error).message, stopped: true };
    }
    spentMs += elapsedMs();
    if (spentMs > limits.cpuMs)
      outcome = { error: `It was stopped after its limit of ${limits.cpuMs} ms of CPU time`, stopped: true };
    else if (outcome?.stopped && OUT_OF_MEMORY.test(outcome.error ?? ""))
      outcome.error = `It ran out of memory: the limit is ${limits.memoryMb} MB`;
    if (!outcome) return;
    ended.abort();
    // After a limit the engine's state is not to be trusted, and the whole thread is replaced.
    if (!outcome.stopped) for (const item of owned) if (item.alive) item.dispose();
    resolve({ exports: [], ...outcome, error: outcome.error?.slice(0, MAX_LINE_LENGTH), console: lines });
  }

  async function answerTo(question: { wait: number } | { url: string }) {
    if ("wait" in question)
      return sleep(Math.min(question.wait, limits.wallMs + 1000), undefined, { signal: ended.signal });
    counts.fetches++;
    if (counts.fetches > MAX_FETCHES) throw new Error(`A hook may fetch ${MAX_FETCHES} times`);
    return guardedFetch(question, limits, ended.signal);
  }

  const request = context.newFunction("request", (question) => {
    counts.timers++;
    if (counts.timers > MAX_TIMERS) throw new Error(`A hook may wait ${MAX_TIMERS} times`);
    const reply = own(context.newPromise());
    // Later, so that the work of answering is not charged to the hook.
    void Promise.resolve(JSON.parse(context.getString(question)))
      .then(answerTo)
      .then(
        (answer) => ({ answer }),
        (error) => ({ error: error.cause?.message || error.message }),
      )
      .then((result) => enter(() => context.newString(JSON.stringify(result)).consume(reply.resolve)));
    return reply.handle;
  });
  const write = context.newFunction("write", (line) => {
    if (lines.length < MAX_CONSOLE_LINES) lines.push(context.getString(line).slice(0, MAX_LINE_LENGTH));
  });
  const finish = context.newFunction("finish", (text) => {
    outcome = JSON.parse(context.getString(text));
  });
  const prelude = own(context.unwrapResult(context.evalCode(PRELUDE)));
  const start = own(
    context.unwrapResult(
      context.callFunction(prelude, context.undefined, own(request), own(write), own(finish)),
    ),
  );

  runtime.setInterruptHandler(() => spentMs + elapsedMs() > limits.cpuMs);
  enter(() => {
    const load = own(context.unwrapResult(context.evalCode(`() => {${code}\nreturn hooks }`, "hook.js")));
    const call = own(context.newString(JSON.stringify({ name, args })));
    own(context.unwrapResult(context.callFunction(start, context.undefined, load, call)));
  });
}

parentPort?.on("message", (call: HookCall) => run(call, (outcome) => parentPort?.postMessage(outcome)));
parentPort?.postMessage("ready");
