import { createHash } from "node:crypto";
import { bucketLimits } from "../../core/assign.ts";
import type { SplitRecord, Store } from "../store/store.ts";

// A split is the weights that a selection was drawn under, as each choice's buckets: "A:5000,B:5000".

interface Weighted {
  code: string;
  choices: { code: string; weight: number }[];
}

/** For selections that were drawn among some of the choices, by a sender that did not say which. */
export const UNKNOWN_SPLIT = "*";

/** The same in an imported data set, where a plain "*" says only that the weights are unknown. */
export const UNKNOWN_SET = "*some";

const MAX_KEY_LENGTH = 300;

export function toSplit({ choices }: Pick<Weighted, "choices">): string {
  const limits = bucketLimits(choices.map(({ weight }) => weight));
  return choices
    .map(({ code }, index) => `${code}:${(limits[index] as number) - (limits[index - 1] ?? 0)}`)
    .join();
}

export const parseSplit = (split: string) =>
  split
    .split(",")
    .map((part) => ({ code: part.split(":")[0] as string, weight: Number(part.split(":")[1]) }));

/** The choices that a key names: none if it is a digest, or unknown. */
export const choicesIn = (key: string) => (key.includes(":") ? parseSplit(key).map(({ code }) => code) : []);

/** What the aggregates hold. PostgreSQL limits the size of a key, so a long split stands as its digest. */
export const splitKey = (split: string) =>
  split.length > MAX_KEY_LENGTH ? `#${createHash("sha256").update(split).digest("hex").slice(0, 16)}` : split;

/** The weights that agents have had. */
export class SplitHistory {
  #records: SplitRecord[] = [];
  #unsaved: SplitRecord[] = [];
  readonly #byLimits = new Map<string, string>();
  readonly #byKey = new Map<string, string>();

  static async load(store: Store, agents: Weighted[]) {
    const history = new SplitHistory();
    history.restore(await store.splits());
    history.notice(agents);
    return history;
  }

  /** Puts the stored past before what has been noticed so far. Call it once, before the first `save`. */
  restore(stored: SplitRecord[]) {
    this.#records = [];
    this.#remember(stored);
    this.#remember(this.#unsaved);
    this.#unsaved = this.#unsaved.filter((record) => this.#records.includes(record));
  }

  #remember(records: SplitRecord[]) {
    for (const record of records) {
      const { agent, split } = record;
      // Each process on a database records the same change.
      if (this.#isLatest(record)) continue;
      this.#records.push(record);
      this.#byLimits.set(
        `${agent} ${bucketLimits(parseSplit(split).map(({ weight }) => weight))}`,
        splitKey(split),
      );
      this.#byKey.set(splitKey(split), split);
    }
  }

  #isLatest({ agent, split }: SplitRecord) {
    return this.#records.findLast((record) => record.agent === agent)?.split === split;
  }

  /** Takes in the agents' present weights. */
  notice(agents: Weighted[]) {
    const changes = agents
      .map((agent) => ({ agent: agent.code, since: Date.now(), split: toSplit(agent) }))
      .filter((record) => !this.#isLatest(record));
    this.#remember(changes);
    this.#unsaved.push(...changes);
  }

  async save(store: Store) {
    const saving = [...this.#unsaved];
    if (saving.length) await store.addSplits(saving);
    this.#unsaved = this.#unsaved.slice(saving.length);
  }

  /** When an agent's weights changed. */
  changeTimes = (agent: string) =>
    this.#records
      .filter((record) => record.agent === agent)
      .slice(1)
      .map(({ since }) => since);

  /** The key of the split whose bucket limits a sender names, if the agent ever had it. */
  named = (agent: string, limits: unknown[]) => this.#byLimits.get(`${agent} ${limits}`);

  /** The weights behind a key. */
  weights = (key: string) => {
    // Unless it is a digest or unknown, a key is the split itself.
    const split = key.includes(":") ? key : this.#byKey.get(key);
    return split === undefined ? undefined : parseSplit(split);
  };

  /** The key of the split in force for a whole day. The earliest known one stands for the time before it. */
  on(agent: string, day: string, dayOf: (time: number) => string): string {
    const own = this.#records.filter((record) => record.agent === agent);
    // The weights changed during that day. It is a stratum of its own, as it cannot be pooled with any other day.
    if (own.slice(1).some(({ since }) => dayOf(since) === day)) return `${UNKNOWN_SPLIT}${day}`;
    const record = own.findLast(({ since }) => dayOf(since) <= day) ?? own[0];
    return record ? splitKey(record.split) : UNKNOWN_SPLIT;
  }
}
