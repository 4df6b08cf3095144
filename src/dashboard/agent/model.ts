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
