import { createHash } from "node:crypto";
import type { Agent } from "../../project/project.ts";
import type { TestPlan } from "../../project/schema/agent.ts";
import type { StateRecord, Store } from "../store/store.ts";

/** What about an agent, besides its weights, bears on its results. */
export interface AgentState {
  /** `qa` is running for previews only. */
  status: Agent["status"] | "qa";
  /** The variation that was shipped. */
  pausedAt?: string;
  coverage: number;
  plan?: TestPlan;
  /** A digest of what its variations do, and for whom. */
  content: string;
}

export type DatedState = AgentState & { since: number };

function stateOf(agent: Agent): AgentState {
  const { status, tags, pausedAt, coverage, plan, diagram, bundles, conds, choices } = agent;
  const values = choices.map(({ md }) => md).filter(Boolean);
  const content = createHash("sha256").update(JSON.stringify([diagram, bundles, conds, values]));
  return {
    status: status === "running" && tags.includes("c-qa") ? "qa" : status,
    pausedAt: status === "paused" ? pausedAt : undefined,
    coverage,
    plan,
    content: content.digest("hex").slice(0, 12),
  };
}

/** The states that agents have had, as far as a server has seen them. */
export class StateHistory {
  readonly #latest = new Map<string, string>();
  readonly #byAgent = new Map<string, DatedState[]>();
  #unsaved: StateRecord[] = [];

  static async load(store: Store, agents: Agent[]) {
    const history = new StateHistory();
    history.restore(await store.states());
    history.notice(agents);
    return history;
  }

  /** Puts the stored past before what has been noticed so far. Call it once, before the first `save`. */
  restore(stored: StateRecord[]) {
    this.#latest.clear();
    this.#byAgent.clear();
    for (const record of stored) this.#remember(record);
    this.#unsaved = this.#unsaved.filter((record) => this.#remember(record));
  }

  /** Returns whether it is news. Each process on a database records the same change. */
  #remember({ agent, since, state }: StateRecord) {
    if (this.#latest.get(agent) === state) return false;
    this.#latest.set(agent, state);
    this.#byAgent.set(agent, [...this.of(agent), { ...JSON.parse(state), since }]);
    return true;
  }

  /** Takes in the agents as they are now. */
  notice(agents: Agent[]) {
    const since = Date.now();
    for (const agent of agents) {
      const record = { agent: agent.code, since, state: JSON.stringify(stateOf(agent)) };
      if (this.#remember(record)) this.#unsaved.push(record);
    }
  }

  async save(store: Store) {
    const saving = [...this.#unsaved];
    if (saving.length) await store.addStates(saving);
    this.#unsaved = this.#unsaved.slice(saving.length);
  }

  /** Oldest first. */
  of = (agent: string) => this.#byAgent.get(agent) ?? [];

  /** Whether an agent ran, and has been shipped or stopped since. A pause may yet be lifted. */
  isFinished(agent: string): boolean {
    const states = this.of(agent);
    const now = states.at(-1);
    return (
      (!!now?.pausedAt || now?.status === "stopped") && states.some(({ status }) => status === "running")
    );
  }

  /** When an agent was shipped, paused or stopped, unless it runs now, or is not known ever to have run. */
  endOf(agent: string): number | undefined {
    const states = this.of(agent);
    const lastRunning = states.findLastIndex(({ status }) => status === "running");
    if (lastRunning >= 0) return states[lastRunning + 1]?.since;
    return states.find(({ pausedAt }) => pausedAt)?.since;
  }
}
