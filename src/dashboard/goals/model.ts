import type { z } from "zod";
import { TESTED_PAGES } from "../../core/editor.ts";
import type { settingsSchema } from "../../project/schema/settings.ts";

/** A goal as waxwing.json has it. */
export type GoalFile = NonNullable<z.input<typeof settingsSchema>["goals"]>[number];

export type TriggerKind = keyof NonNullable<GoalFile["on"]>;

export const credits = (goal: GoalFile, code: string) => goal.agents?.includes(code) ?? true;

const TRIGGER_WORDS: Record<TriggerKind, string> = {
  click: "Click on",
  submit: "Submit of",
  visible: "Sight of",
  event: "Data layer event",
  url: "Visit to",
};

/** What a trigger looks for: its selector or event, or the value that its last URL condition expects. */
export const triggerSubject = (written: unknown) => String([written].flat(3).at(-1) ?? "");

/** A goal's `clickPages` in words. The editor's conditions start with an address. */
export const pagesOf = (conds: unknown) => {
  if (conds === TESTED_PAGES) return "the tested pages";
  const [, , expected] = [conds].flat(2);
  return typeof expected === "string" ? expected : "some pages";
};

export function describeTrigger({ on = {}, clickPages }: GoalFile): string {
  const triggers = Object.entries(on).map(
    ([kind, written]) =>
      `${TRIGGER_WORDS[kind as TriggerKind]} ${triggerSubject(written)}${kind === "click" && clickPages ? ` on ${pagesOf(clickPages)}` : ""}`,
  );
  return triggers.join(", or ") || "Sent by your code";
}
