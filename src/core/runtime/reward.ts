import { reachedKey } from "../conditions/visit.ts";
import { type Call, recall } from "./call.ts";
import { demand } from "./commands.ts";
import { creditAgents, isInRange } from "./credit.ts";
import type { Command, RewardItem, Runtime, RuntimeGoal } from "./types.ts";

/** The command's value, in the goal's currency. */
function valueIn({ _rates: rates }: Runtime, goal: RuntimeGoal, { v, vc }: Command): number | undefined {
  if (!goal._valued || v == null) return undefined;
  const currency = vc?.toUpperCase();
  if (!currency || currency === goal._currency) return +v;
  const rate = rates[currency] as number;
  demand(rate, `There is no rate for ${currency} in the project's "rates"`);
  // Rounding keeps 0.30000000000000004 and its like out of the events.
  return +((+v * rate) / (rates[goal._currency as string] ?? 1)).toFixed(6);
}

/** Runs a `g` command. */
export function reward(call: Call, command: Command) {
  const { _runtime: runtime, _changes: changes, _observations: observations } = call;
  const { _ignored: ignored, _log: log, _visit: visit } = call._session;
  const { g: code = "", to } = command;
  const item: RewardItem = { g: code, rs: [] };
  call._result.items.push(item);
  const goal = runtime._goals.find((candidate) => candidate._code === code);
  if (!goal) return log?.push(`${code}: unknown goal, or none of its agents is running`);

  const value = valueIn(runtime, goal, command);
  const inRange = isInRange(goal, value);
  const counts = inRange && !ignored;
  const agents = goal._agents.filter((agent) => !to || to.includes(agent));
  const sels = creditAgents(
    { ...goal, _agents: counts ? agents : [] },
    { ...visit.seen, ...changes },
    (key, count) => {
      changes[key] = count;
    },
  );

  /** Agents that may have selected where we cannot see it. Some are not in this runtime at all. */
  const elsewhere = to ? [] : (goal._remote?.filter((agent) => !goal._agents.includes(agent)) ?? []);
  for (const agent of agents) {
    const isCredited = Object.hasOwn(sels, agent);
    const hasSelected = typeof recall(call, agent) === "string";
    if (!hasSelected && goal._remote?.includes(agent)) elsewhere.push(agent);
    item.rs.push({ a: agent, v: isCredited ? (value ?? 1) : 0 });
    const refusal = hasSelected && !ignored ? "past its limit" : "no selection";
    const outcome = isCredited ? "accepted" : refusal;
    log?.push(`${code} for ${agent}: ${inRange ? outcome : "out of range"}`);
  }
  if (!counts) return;
  changes[reachedKey(code)] = 1;
  if (Object.keys(sels).length) observations.push([{ g: code, v: value, sels }]);
  if (elsewhere.length) observations.push([{ g: code, v: value, to: elsewhere }]);
}
