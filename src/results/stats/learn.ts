import { SEGMENT } from "../../core/runtime/rules.ts";
import type { Agent, Project } from "../../project/project.ts";
import { POLICY } from "../store/events.ts";
import type { Store } from "../store/store.ts";
import { type Direction, directionOf } from "./compare.ts";
import { Counts, traitsIn } from "./counts.ts";
import { goalNamed, mainGoal } from "./query.ts";
import { chancesToBeBest } from "./thompson.ts";
import { MIN_GOALS, MIN_VISITORS } from "./verdict/enough-data.ts";

/** By agent, then by segment trait or "" for everyone else, then by choice. */
export type Learned = Record<string, NonNullable<Agent["learned"]>>;

/** A segment gets weights of its own once it has this many times the data that a verdict needs. */
const SEGMENT_FACTOR = 2;
const EVERYONE = "";

/** `counts` are by traits. */
export function learnWeights(
  { choices }: Pick<Agent, "choices">,
  counts: Counts,
  goal: string | undefined,
  direction: Direction = 1,
): Learned[string] {
  const open = choices.filter(({ weight }) => weight > 0).map(({ code }) => code);
  const drawn = counts.where(({ policy }) => policy !== POLICY.fixed);
  const segments = drawn.groups((row) => traitsIn(row).filter((trait) => trait.startsWith(SEGMENT)));
  const learned: Learned[string] = {};
  for (const [segment, own] of [[EVERYONE, drawn] as const, ...segments]) {
    const factor = segment === EVERYONE ? 1 : SEGMENT_FACTOR;
    if (own.visitors() < factor * MIN_VISITORS * open.length || own.sums(goal).count < factor * MIN_GOALS)
      continue;
    const chances = chancesToBeBest(
      open.map((code) => own.sample(goal, code)),
      direction,
    );
    // Whole percents keep the script, and every cache of it, unchanged for longer.
    learned[segment] = Object.fromEntries(
      open.map((code, index) => [code, Math.round((chances[index] as number) * 100)]),
    );
  }
  return learned;
}

export async function learn(project: Project, store: Store): Promise<Learned> {
  const learned: Learned = {};
  for (const agent of project.agents.filter(({ adaptive }) => adaptive)) {
    const counts = new Counts(
      await store.totals({ dataset: "production", agent: agent.code, by: ["traits"] }),
    );
    const goal = mainGoal(project, agent);
    learned[agent.code] = learnWeights(agent, counts, goal, directionOf(goalNamed(project, goal)));
  }
  return learned;
}

export const withLearned = (project: Project, learned: Learned): Project => ({
  ...project,
  agents: project.agents.map((agent) =>
    agent.adaptive && Object.hasOwn(learned, agent.code) ? { ...agent, learned: learned[agent.code] } : agent,
  ),
});
