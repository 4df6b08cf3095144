import type { Seen } from "../conditions/visit.ts";
import type { LeftOut, Reward, Worth } from "../events.ts";
import { hash32 } from "../hash32.ts";
import type { RuntimeGoal } from "./types.ts";

// Which goals count, and for whom: the same rules in the page, in Node and behind REST.

type Remember = (key: string, value: string | number) => void;

/** A goal without a value is always in range. */
export const isInRange = (goal: RuntimeGoal, value?: number) =>
  value == null || (value >= (goal._min ?? value) && value <= (goal._max ?? value));

/** The collector knows all of a visitor's orders. The last few are enough to tell a reloaded page. */
const MAX_ORDERS = 10;

/**
 * Notes an order, and says whether it is new. A `better` copy has the amount that earlier ones lacked: it is sent,
 * but is not one more goal.
 */
export const noteOrder = (goal: string, { order, v }: Worth, seen: Seen, remember: Remember) => {
  if (!order) return "new";
  const key = `+orders ${goal}`;
  const earlier = `${seen[key] ?? ""}`.split(" ");
  const withAmount = hash32(order).toString(36);
  const withoutAmount = `${withAmount}-`;
  const digest = v == null ? withoutAmount : withAmount;
  if (earlier.includes(withAmount) || earlier.includes(digest)) return "repeat";
  remember(key, [digest, ...earlier].slice(0, MAX_ORDERS).join(" "));
  return earlier.includes(withoutAmount) ? "better" : "new";
};

/**
 * The events for a goal that was reached. An agent that has selected is credited while it is under the limit,
 * and else the goal is left out for it. `elsewhere` names agents that may have selected without `seen` knowing,
 * which the endpoint must look up.
 */
export const goalEvents = (
  goal: RuntimeGoal,
  worth: Worth,
  inRange: boolean,
  seen: Seen,
  remember: Remember,
  elsewhere: string[],
) => {
  const { _code: code } = goal;
  const events: Record<string, Reward | LeftOut> = {};
  for (const agent of goal._agents) {
    const countKey = `${agent} ${code}`;
    const choice = seen[agent];
    if (typeof choice !== "string") continue;
    const count = Number(seen[countKey]) || 0;
    const counts = inRange && count < goal._limit;
    if (counts) remember(countKey, count + 1);
    const kind = counts ? "g" : "left";
    events[kind] = { [kind as "g"]: code, ...worth, sels: { ...events[kind]?.sels, [agent]: choice } };
  }
  const to = elsewhere.filter((agent) => typeof seen[agent] !== "string");
  if (to[0]) events.to = inRange ? { g: code, ...worth, to } : { left: code, ...worth, to };
  return Object.values(events);
};
