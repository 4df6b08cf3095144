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
import type { HookCall, HookOutcome } from "./protocol.ts";

const MAX_CONSOLE_LINES = 200;
const MAX_LINE_LENGTH = 2000;
const MAX_FETCHES = 20;
const MAX_TIMERS = 1000;
const PAGES_PER_MB = 16;
/** The engine starts with 16 MB, of which it keeps about this much for its stack and data. */
const ENGINE_MB = 6;

const PRELUDE = `(request, write, finish) => {
  const text = (value) => typeof value === "string" ? value : value instanceof Error ? String(value) : JSON.stringify(value) ?? String(value);
  const log = (...values) => write(values.map(text).join(" "));
  const ask = async (question) => {
    const { error, answer } = JSON.parse(await request(JSON.stringify(question)));
    if (error) throw new Error(error);
    return answer;
  };
  const cleared = new Set();
  let timers = 0;
  Object.assign(globalThis, {
    console: { log, info: log, warn: log, error: log, debug: log },
    setTimeout(callback, ms, ...args) {
      const id = ++timers;
      ask({ wait: +ms || 0 }).then(() => cleared.has(id) || callback(...args));
      return id;
    },
    clearTimeout: (id) => void cleared.add(id),
    async fetch(url, { method, headers, body } = {}) {
      const { body: content, headers: fields, ...rest } = await ask({ url: String(url), method, headers, body });
      const get = (name) => fields[name.toLowerCase()] ?? null;
      return { ...rest, ok: rest.status >= 200 && rest.status < 300, headers: { get }, text: async () => content, json: async () => JSON.parse(content) };
    },
  });
  return async (load, call) => {
    const { name, args } = JSON.parse(call);
    const outcome = {};
    try {
      const hooks = load();
      Object.assign(outcome, { exports: Object.keys(hooks), incremental: !!hooks.incremental });
      if (name) outcome.value = JSON.parse(JSON.stringify((await hooks[name](...args)) ?? null));
    } catch (error) {
      outcome.error = String(error?.message || (error instanceof Error ? "" : text(error)) || "The hook threw an error");
      outcome.stopped = error === null || error instanceof InternalError;
    }
    finish(JSON.stringify(outcome));
  };
}`;

// QuickJS's own count misses memory in WebAssembly, so the memory itself cannot grow past the limit.
const { Memory } = Reflect.get(globalThis, "WebAssembly");
const maximum = Math.max(16, workerData.memoryMb + ENGINE_MB) * PAGES_PER_MB;
const engine = await newQuickJSWASMModuleFromVariant(
  newVariant(variant as unknown as QuickJSSyncVariant, {
    wasmMemory: new Memory({ initial: 16 * PAGES_PER_MB, maximum }),
  }),
);

function run({ code, name, args, limits }: HookCall, resolve: (outcome: HookOutcome) => void) {
  const runtime = engine.newRuntime({ maxStackSizeBytes: 256 * 1024 });
  const context = runtime.newContext();
  const lines: string[] = [];
  const ended = new AbortController();
  const counts = { fetches: 0, timers: 0 };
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
    const [since, cpu] = [performance.now(), process.cpuUsage()];
    // The clock also counts time that other processes had, and the usage counts other threads.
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
    else if (outcome?.stopped && /^(null|.*out of memory|.*string too long)/.test(outcome.error ?? ""))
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
    if (++counts.fetches > MAX_FETCHES) throw new Error(`A hook may fetch ${MAX_FETCHES} times`);
    return guardedFetch(question, limits, ended.signal);
  }

  const request = context.newFunction("request", (question) => {
    if (++counts.timers > MAX_TIMERS) throw new Error(`A hook may wait ${MAX_TIMERS} times`);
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
    own(
      context.unwrapResult(
        context.callFunction(
          start,
          context.undefined,
          load,
          own(context.newString(JSON.stringify({ name, args }))),
        ),
      ),
    );
  });
}

parentPort?.on("message", (call: HookCall) => run(call, (outcome) => parentPort?.postMessage(outcome)));
parentPort?.postMessage("ready");
