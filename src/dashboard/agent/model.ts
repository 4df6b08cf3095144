import type { WrittenAction } from "../../core/editor.ts";
import { cleanCode } from "../../core/identifiers.ts";

// Definitions as their files have them. Whatever the dashboard does not know passes through unchanged.

export interface ChangeSet {
  module: "wa-decision";
  agent?: string;
  name?: string;
  conds?: unknown;
  selector?: string;
  js?: string;
  _ipe_url?: string;
  actions: Record<string, WrittenAction[]>;
}

interface Branch<Item> {
  module: string;
  items: Item[];
}

export interface AgentFile {
  code: string;
  name?: string;
  description?: string;
  status?: string;
  pausedAt?: string;
  tags?: string[];
  choices: { code: string; name?: string; weight?: number }[];
  conds?: unknown;
  coverage?: number;
  salt?: string;
  namespace?: unknown;
  goal?: string;
  adaptive?: unknown;
  diagram?: Branch<Branch<Branch<ChangeSet>> & { entry?: string }>;
}

export interface GoalFile {
  code: string;
  name?: string;
  agents?: string[];
  limit?: number;
  value?: { currency?: string };
  on?: Record<string, unknown>;
}

export const agentPath = (code: string) => `agents/agent/${code}`;

export const startsOf = ({ diagram }: AgentFile) => diagram?.items.flatMap((entry) => entry.items) ?? [];

export const changeSetsOf = (agent: AgentFile) => startsOf(agent).flatMap((start) => start.items);

/** Pasted codes may have stray spaces, which the server forgives and a lookup here would not. */
export function withCleanCodes(written: AgentFile): AgentFile {
  const agent = structuredClone(written);
  for (const choice of agent.choices) choice.code = cleanCode(choice.code);
  for (const changeSet of changeSetsOf(agent))
    changeSet.actions = Object.fromEntries(
      Object.entries(changeSet.actions).map(([code, actions]) => [cleanCode(code), actions]),
    );
  return { ...agent, code: cleanCode(agent.code) };
}

export const credits = (goal: GoalFile, code: string) => goal.agents?.includes(code) ?? true;

export function codeFor(prefix: string, name: string, taken: { code: string }[]): string {
  const slug =
    name
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .toLowerCase()
      .match(/[a-z\d]+/g)
      ?.join("-")
      .slice(0, 40) || "new";
  const isTaken = (code: string) => taken.some((item) => item.code.toLowerCase() === code);
  let code = `${prefix}-${slug}`;
  for (let copy = 2; isTaken(code); copy++) code = `${prefix}-${slug}-${copy}`;
  return code;
}

export function newChangeSet(url?: string): ChangeSet {
  const page = url ? new URL(url) : undefined;
  return {
    module: "wa-decision",
    conds: page ? [["${v.loc.qx}", "is", page.origin + page.pathname]] : [],
    _ipe_url: url,
    actions: {},
  };
}

/** It starts in QA, where no visitor sees it. */
export const newAgent = (code: string, name: string, url: string): AgentFile => ({
  code,
  name,
  status: "running",
  tags: ["c-wa", "c-qa"],
  choices: [
    { code: "A", name: "Original" },
    { code: "B", name: "Variation" },
  ],
  diagram: {
    module: "root",
    items: [{ module: "entry", entry: "wax", items: [{ module: "wa-start", items: [newChangeSet(url)] }] }],
  },
});

export function withFlags(url: string, flags: Record<string, string | undefined>) {
  const address = new URL(url);
  for (const [name, value] of Object.entries(flags)) if (value) address.searchParams.set(name, value);
  return address.href;
}

export function describeTrigger({ on = {} }: GoalFile): string {
  const words: Record<string, string> = {
    click: "Click on",
    submit: "Submit of",
    visible: "Sight of",
    event: "Data layer event",
  };
  const describe = ([kind, what]: [string, unknown]) =>
    kind === "url" ? `Visit to ${[what].flat(3).at(-1)}` : `${words[kind]} ${what}`;
  return Object.entries(on).map(describe).join(", or ") || "Sent by your code";
}
