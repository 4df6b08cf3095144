import type { z } from "zod";
import { cleanCode } from "../../core/identifiers.ts";
import type { actionSchema } from "../../project/schema/actions.ts";
import type { agentSchema } from "../../project/schema/agent.ts";
import { pageConditions } from "./page-address.ts";

/** An agent as its file has it. Whatever the dashboard has no field for passes through unchanged. */
export type AgentFile = z.input<typeof agentSchema>;

export type ChangeSetFile = ReturnType<typeof changeSetsOf>[number];

export type ActionFile = z.input<typeof actionSchema>;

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

export function newChangeSet(url?: string): ChangeSetFile {
  return {
    module: "wa-decision",
    conds: url ? pageConditions(url) : [],
    _ipe_url: url,
    actions: {},
  };
}

/** The code for one more variation, if a letter is left. */
export const freeChoiceCode = ({ choices }: AgentFile) =>
  [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"].find((letter) => !choices.some(({ code }) => code === letter));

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
