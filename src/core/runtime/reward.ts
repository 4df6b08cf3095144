import { reachedKey } from "../conditions/visit.ts";
import type { Reward } from "../events.ts";
import type { Call } from "./call.ts";
import { demand } from "./commands.ts";
import { goalEvents, isInRange, noteOrder } from "./credit.ts";
import { convert } from "./currency.ts";
import type { Command, RewardItem, Runtime, RuntimeGoal } from "./types.ts";

/** The command's value, in the goal's currency. */
function valueIn({ _rates: rates }: Runtime, goal: RuntimeGoal, { v, vc }: Command): number | undefined {
  if (!goal._valued || v == null) return undefined;
  if (!vc) return +v;
  const currency = vc.toUpperCase();
  const value = convert(+v, currency, goal._currency, rates);
  demand(!Number.isNaN(value), `There is no rate for ${currency} in the project's "rates"`);
  return value;
}

/** Runs a `g` command. */
export function reward(call: Call, command: Command) {
  const { _runtime: runtime, _changes: changes, _session: session } = call;
  const { _ignored: ignored, _log: log } = session;
  const { g: code = "", to } = command;
  const item: RewardItem = { g: code, rs: [] };
  call._result.items.push(item);
  const goal = runtime._goals.find((candidate) => candidate._code === code);
  if (!goal) return log?.push(`${code}: unknown goal, or none of its agents is running`);

  const seen = { ...session._visit.seen, ...changes };
  const remember = (key: string, value: string | number) => {
    changes[key] = value;
  };
  const value = valueIn(runtime, goal, command);
  const inRange = isInRange(goal, value);
  const order = `${command.order ?? ""}`.trim();
  const worth = { v: value, ...(order && { order }) };
  const copy = !ignored && noteOrder(code, worth, seen, remember);
  const isRepeat = copy === "repeat";
  const isNamed = (agent: string) => !to || to.includes(agent);
  const agents = goal._agents.filter(isNamed);
  const elsewhere = new Set([...(goal._remote ?? []), ...(session._hasGaps ? agents : [])]);
  const events =
    ignored || isRepeat
      ? []
      : goalEvents(
          { ...goal, _agents: agents },
          worth,
          inRange,
          seen,
          copy === "better" ? () => {} : remember,
          [...elsewhere].filter(isNamed),
        );
  for (const event of events) call._observations.push([event]);
  if (inRange && !ignored) changes[reachedKey(code)] = 1;

  const credited = events.find((event): event is Reward => "g" in event)?.sels ?? {};
  for (const agent of agents) {
    const isCredited = Object.hasOwn(credited, agent);
    item.rs.push({ a: agent, v: isCredited ? (value ?? 1) : 0 });
    const refusal = typeof seen[agent] === "string" && !ignored ? "past its limit" : "no selection";
    const outcome = isCredited ? "accepted" : refusal;
    log?.push(`${code} for ${agent}: ${isRepeat ? "a repeated order" : inRange ? outcome : "out of range"}`);
  }
}
