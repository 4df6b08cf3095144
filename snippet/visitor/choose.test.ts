import fc from "fast-check";
import { expect, test } from "vitest";
import { bucketLimits } from "../../src/core/assign.ts";
import { setFeatures } from "../../test/constants.ts";
import { choose } from "./choose.ts";
import { forget, remember } from "./memory.ts";

const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const code = fc.stringMatching(/^a-[a-z0-9]{1,12}$/);

const agents = fc.record({
  _code: code,
  _choices: fc.constant(["A", "B", "C"]),
  _limits: fc.tuple(fc.nat(5), fc.nat(5), fc.integer({ min: 1, max: 5 })).map(bucketLimits),
  _salt: optional(code),
  _coverage: optional(fc.nat(99).map((percent) => percent / 100)),
});

test("a script without targeting chooses as the whole decision does", () => {
  const outcomes = new Set();
  fc.assert(
    fc.property(agents, optional(fc.constantFrom("A", "C", "removed", 1)), (agent, earlier) => {
      // As the compiler sets them for a project of this one agent.
      const features = { qa: false, salt: !!agent._salt, coverage: agent._coverage !== undefined };
      setFeatures({ ...features, targeting: true });
      forget();
      if (earlier) remember(agent._code, earlier);
      const decided = choose(agent);
      setFeatures({ ...features, targeting: false });
      expect(choose(agent)).toBe(decided);
      // Another agent of the project may switch these on.
      setFeatures({ qa: false, targeting: false });
      expect(choose(agent)).toBe(decided);
      outcomes.add(decided);
    }),
    { seed: 1, numRuns: 1000 },
  );
  expect(outcomes).toEqual(new Set([-1, 0, 1, 2]));
});
