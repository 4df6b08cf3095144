import { Counter, collectDefaultMetrics, Histogram, Registry } from "prom-client";
import type { CallKind } from "../../results/reporting/system-usage.ts";
import type { Store } from "../../results/store/store.ts";

/** What the server counts about itself: for Prometheus, and for the usage report. */
export function createMeters() {
  const registry = new Registry();
  const registers = [registry];
  const events = { accepted: 0, rejected: 0, held: 0, expired: 0 };
  let calls: Partial<Record<CallKind, number>> = {};
  let isWatchingProcess = false;

  new Counter({
    name: "waxwing_events_total",
    help: "Events that the collector accepted, repeats included, rejected, held for a definition, or held in vain",
    labelNames: ["outcome"],
    registers,
    collect() {
      this.reset();
      for (const [outcome, count] of Object.entries(events)) this.inc({ outcome }, count);
    },
  });
  const seconds = new Histogram({
    name: "waxwing_request_seconds",
    help: "Time to answer a request",
    labelNames: ["route", "status"],
    buckets: [0.005, 0.025, 0.1, 0.5, 2.5],
    registers,
  });
  const failures = new Counter({
    name: "waxwing_failures_total",
    help: "Failed builds, jobs and database calls",
    labelNames: ["kind"],
    registers,
  });
  const call = (kind: CallKind, count = 1) => {
    if (count) calls[kind] = (calls[kind] ?? 0) + count;
  };

  return {
    events,
    call,
    failed: (kind: "build" | "job" | "database") => failures.inc({ kind }),
    answered: (route: string, status: number, since: number) =>
      seconds.observe({ route, status }, (performance.now() - since) / 1000),

    async exposition() {
      // prom-client's process metrics keep a timer running, so they start only once someone asks for metrics.
      if (!isWatchingProcess) collectDefaultMetrics({ register: registry });
      isWatchingProcess = true;
      return { text: await registry.metrics(), type: registry.contentType };
    },

    async saveCalls(store: Store, day: string) {
      const saving = calls;
      calls = {};
      try {
        if (Object.keys(saving).length) await store.addUsage(day, saving);
      } catch (error) {
        // Put them back, for the next save.
        for (const [kind, count] of Object.entries(saving)) call(kind as CallKind, count);
        throw error;
      }
    },
  };
}

export type Meters = ReturnType<typeof createMeters>;
