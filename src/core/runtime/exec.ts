import type { Call } from "./call.ts";
import { CommandError, checkCommands } from "./commands.ts";
import { reward } from "./reward.ts";
import { SEGMENT, tag } from "./rules.ts";
import { select } from "./select.ts";
import type { Command, ExecResult, Runtime, Session } from "./types.ts";

/** Flowlets may call flowlets; this bounds the commands that one call comes to. */
export const MAX_STEPS = 1000;

/** Runs commands for one visitor. If one is refused, a CommandError is thrown and nothing is recorded. */
export function exec(runtime: Runtime, commands: unknown, session: Session): ExecResult {
  checkCommands(commands);
  const { _visit: visit, _log: log } = session;
  const traits = tag(runtime._rules, visit, undefined, session._segment);
  const result: ExecResult = { items: [], sels: {}, traits: [] };
  const call: Call = {
    _runtime: runtime,
    _session: session,
    _changes: {},
    _observations: [],
    _generalTraits: traits,
    _allTraits: traits,
    _result: result,
  };
  let steps = 0;

  function run(command: Command) {
    if (++steps > MAX_STEPS)
      throw new CommandError(`The commands come to more than ${MAX_STEPS} with their flowlets`);
    if (command.g) return reward(call, command);
    const agent = runtime._agents.get(command.a as string);
    if (agent) return select(call, agent, command);
    const flowlet = runtime._flowlets.get(command.t as string);
    if (!flowlet) return log?.push(`${command.a ?? command.t}: unknown`);
    for (const [step, conds] of flowlet) if (!conds || conds({ ...visit, traits })) run(step);
  }

  for (const command of commands) run(command);
  session._commit(call._changes, call._observations);
  for (const trait of call._allTraits) {
    if (trait.startsWith(SEGMENT)) result.segment ??= trait.slice(SEGMENT.length);
    else result.traits.push(`cust/${trait}`);
  }
  if (log) result.log = log;
  return result;
}
