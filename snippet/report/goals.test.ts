import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { setFeatures } from "../../test/constants.ts";
import { createExecute } from "../api/execute.ts";
import { recall, remember } from "../visitor/memory.ts";
import { noteVisit } from "../visitor/this-visit.ts";
import { releaseHeld, setConsent } from "../visitor/tracking.ts";
import { outbox } from "./enqueue.ts";
import { reward } from "./goals.ts";

const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });

const goals = fc
  .record({
    agents: fc.subarray(["a-one", "a-two"]),
    remote: optional(fc.constant(["a-server"])),
    limit: fc.integer({ min: 1, max: 3 }),
    min: optional(fc.constantFrom(0, 10)),
    max: optional(fc.constant(100)),
  })
  .map(({ agents, remote, limit, min, max }) => ({
    _code: "g-buy",
    _agents: agents,
    _remote: remote,
    _limit: limit,
    _valued: true,
    _currency: "USD",
    _min: min,
    _max: max,
  }));

const purchases = fc.record({
  v: optional(fc.oneof(fc.integer({ min: -20, max: 120 }), fc.constantFrom("19.90", " 42 "))),
  order: optional(fc.constantFrom("T-1", 2, "")),
  to: optional(fc.subarray(["a-one", "a-server"])),
});
const inEuros = fc.record({ v: fc.nat(120), vc: fc.constantFrom("eur", "USD") });
const selections = fc.record({ agent: fc.constantFrom("a-one", "a-two"), choice: fc.constantFrom("A", "B") });
const steps = fc.array(fc.oneof(selections, purchases, inEuros), { maxLength: 10 });

afterEach(() => vi.restoreAllMocks());

/** What a visitor's page sends and remembers. */
function play(goal, visit, byCommand, links) {
  setFeatures({ qa: false, links });
  SETTINGS.rates = { EUR: 1.1 };
  setConsent(false);
  setConsent(true);
  noteVisit();
  releaseHeld();
  const sent = [];
  vi.spyOn(outbox, "_add").mockImplementation(({ event: { id, ts, ...event } }) => sent.push(event));
  const execute = createExecute({
    _agents: new Map(),
    _goals: [goal],
    _flowlets: new Map(),
    _rules: [],
    _traits: [],
    _rates: SETTINGS.rates,
  });
  for (const { agent, choice, ...given } of visit) {
    if (agent) remember(agent, choice);
    else if (byCommand) execute([{ g: goal._code, ...given }]);
    else reward(goal, given);
  }
  return { sent, seen: { ...recall() } };
}

test("a goal counts alike when it is pushed and when it is a command of the Runtime API", () => {
  const events = [];
  fc.assert(
    fc.property(goals, steps, fc.boolean(), (goal, visit, links) => {
      const pushed = play(goal, visit, false, links);
      const commanded = play(goal, visit, true, links);
      expect(commanded.sent).toEqual(pushed.sent);
      expect(commanded.seen).toEqual(pushed.seen);
      events.push(...pushed.sent);
    }),
    { seed: 1, numRuns: 500 },
  );
  for (const key of ["g", "left", "sels", "to", "order"])
    expect(events.filter((event) => event[key]).length, key).toBeGreaterThan(50);
});
