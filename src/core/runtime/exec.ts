import { reachedKey, type Seen } from "../conditions/visit.ts";
import { CommandError, checkCommands, demand } from "./commands.ts";
import { type Decision, decide, draw } from "./decide.ts";
import { SEGMENT, tag } from "./rules.ts";
import type { Command, ExecResult, Runtime, RuntimeAgent, SelectionItem, Session } from "./types.ts";

/** Flowlets may call flowlets; this bounds the commands that one call comes to. */
export const MAX_STEPS = 1000;

/** Holds "choice policy" until the selection is confirmed. */
export const provisionalKey = (agent: string) => `?${agent}`;

/** Runs commands for one visitor. If one is refused, a CommandError is thrown and nothing is recorded. */
export function exec(runtime: Runtime, commands: unknown, session: Session): ExecResult {
  checkCommands(commands);
  const { _visit: visit, _ignored: ignored, _log: log } = session;
  const changes: Seen = {};
  const observations: Parameters<Session["_commit"]>[1] = [];
  const recall = (key: string) => (Object.hasOwn(changes, key) ? changes[key] : visit.seen[key]);
  const general = tag(runtime._rules, visit, undefined, session._segment);
  let traits = general;
  const result: ExecResult = { items: [], sels: {}, traits: [] };
  let steps = 0;

  function select(agent: RuntimeAgent, { c, x, n, s }: Command) {
    const { _code: a, _choices: choices } = agent;
    const own = runtime._rules.length ? tag(runtime._rules, visit, a, session._segment) : general;
    if (own !== general) traits = [...new Set([...traits, ...own])];
    const tagged = own === visit.traits ? visit : { ...visit, traits: own };
    const allowed =
      c?.length || x?.length
        ? choices.flatMap((code, index) =>
            (!c?.length || c.includes(code)) && !x?.includes(code) ? index : [],
          )
        : undefined;
    if (allowed?.length === 0 && !agent._paused)
      throw new CommandError(`"c" and "x" leave no choice of ${a}`);

    const counted = recall(a);
    const pending =
      typeof counted === "string" ? undefined : (recall(provisionalKey(a)) as string | undefined)?.split(" ");
    const eligible = !agent._conds || agent._conds(tagged);
    const [index, p, reason]: Decision = agent._paused
      ? [agent._pausedAt ?? 0, "p"]
      : ignored || (agent._qaOnly && !visit.qa)
        ? [allowed?.[0] ?? 0, ignored ?? "x", ignored ? "privacy or bot check" : "QA-only tag"]
        : decide(agent, tagged, pending?.[0] ?? counted, eligible, allowed);
    const choice = choices[index] as string;

    const isOpen = choice !== counted && "rfas".includes(p);
    const isProvisional = isOpen && s !== "ok" && (s === "p" || !!pending);
    const policy = p === "s" ? (pending?.[1] as string) : p;
    if (isProvisional) changes[provisionalKey(a)] = `${choice} ${policy}`;
    else if (isOpen) {
      changes[a] = choice;
      observations.push([{ a, c: choice, p: policy, w: allowed ? [] : agent._limits }, own]);
    }

    const item: SelectionItem = {
      a,
      c: choice,
      p,
      s: isProvisional ? "p" : "ok",
      md: { ...agent._md?.[index] },
    };
    if (n) {
      const list = [index];
      let rest = allowed ?? choices.map((_, position) => position);
      while (list.length < n) {
        rest = rest.filter((other) => !list.includes(other) && agent._weights?.[other] !== 0);
        if (!rest.length) break;
        list.push(reason || agent._paused ? (rest[0] as number) : draw(agent, tagged, rest, list.length));
      }
      item.c = list.map((position) => choices[position] as string);
      item.md = Object.fromEntries(list.map((position) => [choices[position], { ...agent._md?.[position] }]));
    }
    result.items.push(item);
    result.sels[a] = item.c;
    log?.push(
      `${a}: ${item.c}, policy ${p}${reason ? `, excluded by the ${reason}` : ""}${isProvisional ? ", provisional" : ""}, traits [${own}]`,
    );
  }

  function reward({ g = "", v, vc, to }: Command) {
    const goal = runtime._goals.find((candidate) => candidate._code === g);
    const rs: { a: string; v: number }[] = [];
    result.items.push({ g, rs });
    if (!goal) return log?.push(`${g}: unknown goal, or none of its agents is running`);

    let value = goal._valued && v != null ? +v : undefined;
    const currency = vc?.toUpperCase();
    if (value !== undefined && currency && currency !== goal._currency) {
      const rate = runtime._rates[currency];
      demand(rate, `There is no rate for ${currency} in the project's "rates"`);
      value = +((value * (rate as number)) / (runtime._rates[goal._currency as string] ?? 1)).toFixed(6);
    }
    const inRange = value === undefined || (value >= (goal._min ?? value) && value <= (goal._max ?? value));
    const sels: Record<string, string> = {};
    // Some agents of a goal are not in the script at all.
    const elsewhere = to ? [] : (goal._remote?.filter((a) => !goal._agents.includes(a)) ?? []);
    for (const a of goal._agents) {
      if (to && !to.includes(a)) continue;
      const choice = recall(a);
      const count = Number(recall(`${a} ${g}`)) || 0;
      const isCredited = !ignored && inRange && typeof choice === "string" && count < goal._limit;
      if (isCredited) {
        changes[`${a} ${g}`] = count + 1;
        sels[a] = choice;
      } else if (typeof choice !== "string" && goal._remote?.includes(a)) elsewhere.push(a);
      rs.push({ a, v: isCredited ? (value ?? 1) : 0 });
      log?.push(
        `${g} for ${a}: ${isCredited ? "accepted" : !inRange ? "out of range" : ignored || !choice ? "no selection" : "past its limit"}`,
      );
    }
    if (ignored || !inRange) return;
    changes[reachedKey(g)] = 1;
    if (Object.keys(sels).length) observations.push([{ g, v: value, sels }]);
    if (elsewhere.length) observations.push([{ g, v: value, to: elsewhere }]);
  }

  function run(command: Command) {
    if (++steps > MAX_STEPS)
      throw new CommandError(`The commands come to more than ${MAX_STEPS} with their flowlets`);
    if (command.g) return reward(command);
    const agent = runtime._agents.get(command.a as string);
    if (agent) return select(agent, command);
    const flowlet = runtime._flowlets.get(command.t as string);
    if (!flowlet) return log?.push(`${command.a ?? command.t}: unknown`);
    for (const [step, conds] of flowlet) if (!conds || conds({ ...visit, traits: general })) run(step);
  }

  for (const command of commands) run(command);
  session._commit(changes, observations);
  for (const trait of traits) {
    if (trait.startsWith(SEGMENT)) result.segment ??= trait.slice(SEGMENT.length);
    else result.traits.push(`cust/${trait}`);
  }
  if (log) result.log = log;
  return result;
}
