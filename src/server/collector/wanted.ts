import type { Project } from "../../project/project.ts";
import type { SplitHistory } from "../../results/stats/splits.ts";
import { POLICY } from "../../results/store/events.ts";
import { type Fields, isCode } from "./fields.ts";

// A definition that an event needs is named in words, which the log shows too: "agent a-hero", "goal g-buy",
// "choice C of a-hero" or "weights 7000,10000 of a-hero".

const MAX_WANTED_BY_EVENT = 5;
const MAX_CHOICES = 100;
const NOTHING: string[] = [];

/** A goal that names no agents is for all that have selected its visitor. */
export const isForAll = ({ g, left, sels, to }: Fields) =>
  (g ?? left) !== undefined && sels == null && to == null;

/** Tells which definitions one state of a project lacks. */
export function wantedFinder({ agents, settings }: Project, history: SplitHistory) {
  const choices = new Map(agents.map((agent) => [agent.code, agent.choices.map(({ code }) => code)]));
  const goals = new Set(settings.goals.map(({ code }) => code));
  const isNewAgent = (code: unknown) => !choices.has(code as string) && isCode(code);

  function byGoal(goal: unknown, { sels, to }: Fields): string[] {
    const named = sels && typeof sels === "object" ? Object.keys(sels) : Array.isArray(to) ? to : NOTHING;
    const wanted = named.filter(isNewAgent).map((code) => `agent ${code}`);
    if (!goals.has(goal as string) && isCode(goal)) wanted.unshift(`goal ${goal}`);
    return wanted.slice(0, MAX_WANTED_BY_EVENT);
  }

  function bySelection({ a, c, p, w, among }: Fields): string[] {
    const known = choices.get(a as string);
    if (!known) return isCode(a) ? [`agent ${a}`] : NOTHING;
    if (!known.includes(c as string)) return isCode(c) ? [`choice ${c} of ${a}`] : NOTHING;
    const isByWeights = among == null && (p == null || p === POLICY.random || p === POLICY.sticky);
    const hasLimits =
      Array.isArray(w) && w.length > 0 && w.length <= MAX_CHOICES && w.every(Number.isInteger);
    return isByWeights && hasLimits && !history.named(a as string, w) ? [`weights ${w} of ${a}`] : NOTHING;
  }

  return {
    /** What an event needs, and the project lacks. The event has not been checked. */
    wantedBy(event: unknown): string[] {
      if (!event || typeof event !== "object") return NOTHING;
      const goal = (event as Fields).g ?? (event as Fields).left;
      return goal === undefined ? bySelection(event as Fields) : byGoal(goal, event as Fields);
    },
    has(wanted: string): boolean {
      const [kind, name = "", , agent = ""] = wanted.split(" ");
      if (kind === "agent") return choices.has(name);
      if (kind === "goal") return goals.has(name);
      if (kind === "choice") return !!choices.get(agent)?.includes(name);
      return !!history.named(agent, [name]);
    },
  };
}
