import { actionInWords } from "../../core/describe-action.ts";
import type { WrittenAction } from "../../core/editor.ts";
import type { AgentWork } from "../agent/draft.ts";
import { changeSetsOf } from "../agent/model.ts";
import { isSameJson } from "../use-draft.ts";
import { nameOf } from "./pages.ts";

export interface Difference {
  kind: "New" | "Removed" | "Changed";
  text: string;
  /** As the file will have it. */
  written?: unknown;
}

const missingFrom = <Item>(list: Item[], others: Item[]) =>
  list.filter((item) => !others.some((other) => isSameJson(item, other)));

const placedActions = ({ agent }: AgentWork) =>
  changeSetsOf(agent).flatMap((changeSet, index) =>
    Object.entries(changeSet.actions).flatMap(([choice, actions]) =>
      actions.map((action) => ({
        place: `${choice}, on ${nameOf(changeSet, index)}`,
        action: action as WrittenAction,
      })),
    ),
  );

/** All of a draft that the editor cannot change. */
const restOf = ({ agent: { choices, diagram, goal, ...agent } }: AgentWork) => agent;

/** What a save would change, in words. */
export function differences(before: AgentWork, after: AgentWork): Difference[] {
  const both = <Item>(
    of: (work: AgentWork) => Item[],
    say: (item: Item) => [text: string, written?: unknown],
  ) =>
    (
      [
        ["Removed", missingFrom(of(before), of(after))],
        ["New", missingFrom(of(after), of(before))],
      ] as const
    ).flatMap(([kind, items]) =>
      items.map(say).map(([text, written]): Difference => ({ kind, text, written })),
    );
  const pagesOf = ({ agent }: AgentWork) =>
    changeSetsOf(agent).map(({ actions, confined, ...page }, index) => ({
      ...page,
      name: nameOf({ ...page, actions }, index),
    }));

  const found = [
    ...both(
      ({ agent }) => agent.choices,
      (choice) => [`Variation ${choice.code}: ${choice.name ?? ""}`, choice],
    ),
    ...both(pagesOf, (page) => [`Page: ${page.name}`, page.conds]),
    // The editor wrote `now`, and nothing holds it to the truth. Without it, the words come from the edits.
    ...both(placedActions, ({ place, action }) => [
      `${actionInWords({ ...action, now: undefined })} (${place})`,
      action,
    ]),
    ...both(
      ({ goals }) => goals,
      (goal) => [`Goal: ${goal.name ?? goal.code}`, goal],
    ),
  ];
  if (before.agent.goal !== after.agent.goal)
    found.push({ kind: "Changed", text: "The goal that decides the test" });
  if (!isSameJson(restOf(before), restOf(after)))
    found.push({
      kind: "Changed",
      text: "Settings that were edited in the dashboard",
      written: restOf(after),
    });
  if (!found.length && !isSameJson(before, after))
    found.push({ kind: "Changed", text: "The order of the changes" });
  return found;
}
