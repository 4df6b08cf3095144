import type { Visit } from "../conditions/visit.ts";
import { type Call, recall } from "./call.ts";
import { CommandError } from "./commands.ts";
import { type Decision, decide, draw } from "./decide.ts";
import { tag } from "./rules.ts";
import type { Command, RuntimeAgent, SelectionItem } from "./types.ts";

/** Holds "choice policy", and then any choices that it was narrowed to, until the selection is confirmed. */
export const provisionalKey = (agent: string) => `?${agent}`;

/** The indexes of the choices that a command allows, or nothing if it does not narrow them. */
function allowedChoices(agent: RuntimeAgent, { c: only, x: never }: Command) {
  if (!only?.length && !never?.length) return undefined;
  const isAllowed = (code: string) => (!only?.length || only.includes(code)) && !never?.includes(code);
  const allowed = agent._choices.flatMap((code, index) => (isAllowed(code) ? index : []));
  if (!allowed.length && !agent._paused)
    throw new CommandError(`"c" and "x" leave no choice of ${agent._code}`);
  return allowed;
}

/** Like `decide`, but also for agents that are paused, and for visitors who take no part. */
function decideFor(
  agent: RuntimeAgent,
  visit: Visit,
  earlier: unknown,
  ignored?: string,
  allowed?: number[],
): Decision {
  const isEligible = !agent._conds || agent._conds(visit);
  const control = allowed?.[0] ?? 0;
  if (agent._paused) return [agent._pausedAt ?? 0, "p"];
  if (ignored) return [control, ignored, "privacy or bot check"];
  if (agent._qaOnly && !visit.qa) return [control, "x", "QA-only tag"];
  return decide(agent, visit, earlier, isEligible, allowed);
}

/** A list of up to `length` choices that starts with `first`. `next` picks each further one from those that are left. */
function listChoices(
  agent: RuntimeAgent,
  first: number,
  length: number,
  next: (rest: number[], rank: number) => number,
  rest = agent._choices.map((_, index) => index),
) {
  const list = [first];
  while (list.length < length) {
    rest = rest.filter((index) => !list.includes(index) && agent._weights?.[index] !== 0);
    if (!rest.length) break;
    list.push(next(rest, list.length));
  }
  return list;
}

/** Runs an `a` command. */
export function select(call: Call, agent: RuntimeAgent, command: Command) {
  const { _runtime: runtime, _session: session, _changes: changes, _result: result } = call;
  const { _code: code, _choices: choices } = agent;
  const general = call._generalTraits;
  const traits = runtime._rules.length
    ? tag(runtime._rules, session._visit, code, session._segment)
    : general;
  if (traits !== general) call._allTraits = [...new Set([...call._allTraits, ...traits])];
  const visit = traits === session._visit.traits ? session._visit : { ...session._visit, traits };
  const allowed = allowedChoices(agent, command);

  const counted = recall(call, code);
  const provisional =
    typeof counted === "string" ? undefined : (recall(call, provisionalKey(code)) as string | undefined);
  const [provisionalChoice, provisionalPolicy, ...provisionalAmong] = provisional?.split(" ") ?? [];
  const [index, policy, reason] = decideFor(
    agent,
    visit,
    provisionalChoice ?? counted,
    session._ignored,
    allowed,
  );
  const choice = choices[index] as string;

  const takesPart = !reason && !agent._paused;
  const isUncounted = takesPart && choice !== counted;
  const isProvisional = isUncounted && command.s !== "ok" && (command.s === "p" || provisional != null);
  // A provisional selection comes back as sticky, but is counted as it was drawn.
  const drawnBy = policy === "s" ? (provisionalPolicy as string) : policy;
  const among =
    policy === "s" ? provisionalAmong : (allowed ?? []).map((position) => choices[position] as string);
  if (isProvisional) changes[provisionalKey(code)] = [choice, drawnBy, ...among].join(" ");
  else if (isUncounted) {
    changes[code] = choice;
    const drawnUnder = { w: allowed ? [] : agent._limits, ...(among[0] && { among }) };
    call._observations.push([{ a: code, c: choice, p: drawnBy, ...drawnUnder }, traits]);
  }

  const metadataOf = (position: number) => ({ ...agent._md?.[position] });
  const item: SelectionItem = {
    a: code,
    c: choice,
    p: policy,
    s: isProvisional ? "p" : "ok",
    md: metadataOf(index),
  };
  if (command.n) {
    const next = (rest: number[], rank: number) =>
      takesPart ? draw(agent, visit, rest, rank) : (rest[0] as number);
    const list = listChoices(agent, index, command.n, next, allowed);
    item.c = list.map((position) => choices[position] as string);
    item.md = Object.fromEntries(list.map((position) => [choices[position], metadataOf(position)]));
  }
  result.items.push(item);
  result.sels[code] = item.c;
  session._log?.push(
    `${code}: ${item.c}, policy ${policy}${reason ? `, excluded by the ${reason}` : ""}${isProvisional ? ", provisional" : ""}, traits [${traits}]`,
  );
}
