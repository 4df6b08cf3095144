/**
 * The code that runs inside the sandbox before a hook. It builds `console`, timers and `fetch` on three functions
 * of worker.ts, which take and give only text: `request` waits or fetches, `write` logs a line, and `finish` takes
 * the outcome. It returns the function that loads a hook file and calls one of its hooks.
 */
export const PRELUDE = `(request, write, finish) => {
  const text = (value) => {
    if (typeof value === "string" || value instanceof Error) return String(value);
    return JSON.stringify(value) ?? String(value);
  };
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
      timers++;
      const id = timers;
      ask({ wait: +ms || 0 }).then(() => {
        if (!cleared.has(id)) callback(...args);
      });
      return id;
    },
    clearTimeout(id) {
      cleared.add(id);
    },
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
