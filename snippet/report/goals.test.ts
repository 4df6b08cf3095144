import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { setFeatures } from "../../test/constants.ts";
import { createExecute } from "../api/execute.ts";
import { forget, recall, remember } from "../visitor/memory.ts";
import { releaseHeld, setConsent } from "../visitor/tracking.ts";
import { outbox } from "./enqueue.ts";
import { reward, rewardByCommand } from "./goals.ts";

const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });

const goals = fc
  .record({
    agents: fc.subarray(["a-one", "a-two"]),
    remote: optional(fc.constant(["a-server"])),
    limit: fc.integer({ min: 1, max: 3 }),
    value: optional(fc.record({ min: optional(fc.constantFrom(0, 10)), max: optional(fc.constant(100)) })),
  })
  .map(({ agents, remote, limit, value }) => ({
    _code: "g-buy",
    _agents: agents,
    _remote: remote,
    _limit: limit,
    _valued: !!value,
    _min: value?.min,
    _max: value?.max,
  }));

const values = fc.oneof(
  fc.integer({ min: -20, max: 120 }),
  fc.constantFrom(
    undefined,
    null,
    "",
    " ",
    "19.90",
    " 42 ",
    "1,299.00",
    "$5",
    true,
    {},
    Number.NaN,
    Infinity,
  ),
);

const steps = fc.array(
  fc.oneof(
    fc.record({ agent: fc.constantFrom("a-one", "a-two"), choice: fc.constantFrom("A", "B") }),
    fc.record({ value: values }),
  ),
  { maxLength: 10 },
);

afterEach(() => vi.restoreAllMocks());

/** What a visitor's page sends and remembers. */
function play(goal, visit, withApi) {
  setFeatures({ qa: false, api: withApi, goalRange: true });
  forget();
  setConsent(true);
  releaseHeld();
  const sent = [];
  vi.spyOn(outbox, "_add").mockImplementation(({ event: { id, ts, v, ...event } }) =>
    // The collector reads a value only if the goal has one.
    sent.push({ ...event, v: goal._valued ? v : undefined }),
  );
  const runtime = {
    _agents: new Map(),
    _goals: [goal],
    _flowlets: new Map(),
    _rules: [],
    _traits: [],
    _rates: {},
  };
  const reach = withApi ? rewardByCommand(createExecute(runtime)) : reward;
  for (const { agent, choice, value } of visit) {
    if (agent) remember(agent, choice);
    else reach(goal, value);
  }
  return { sent, seen: { ...recall() } };
}

test("a goal counts alike in scripts with and without the Runtime API", () => {
  let events = 0;
  fc.assert(
    fc.property(goals, steps, (goal, visit) => {
      const without = play(goal, visit, false);
      expect(play(goal, visit, true)).toEqual(without);
      events += without.sent.filter(({ sels }) => sels).length;
    }),
    { seed: 1, numRuns: 1000 },
  );
  expect(events).toBeGreaterThan(200);
});

test.each([false, true])(
  "an amount that cannot be read leaves the goal without one (Runtime API: %s)",
  (withApi) => {
    const goal = { _code: "g-buy", _agents: ["a-one"], _limit: 1, _valued: true };
    const { sent } = play(goal, [{ agent: "a-one", choice: "B" }, { value: "$5" }], withApi);
    expect(sent).toEqual([{ g: "g-buy", sels: { "a-one": "B" } }]);
  },
);
