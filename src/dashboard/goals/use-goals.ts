import { useQuery } from "@tanstack/preact-query";
import { goalsQuery, putGoals } from "../api/definitions.ts";
import { reloadProject } from "../api/project.ts";
import type { GoalFile } from "./model.ts";

/** The project's goals, and ways to save them. */
export function useGoals() {
  const query = useQuery(goalsQuery);
  const { data: goals = [], etag } = query.data ?? {};
  // Also after a refusal, so that a second try is based on the change that came between.
  const save = (next: GoalFile[], comment: string) =>
    putGoals(next, { etag, comment }).finally(() => Promise.all([query.refetch(), reloadProject()]));
  const replace = (goal: GoalFile, edited: Omit<GoalFile, "code">, comment: string) =>
    save(goals.with(goals.indexOf(goal), { code: goal.code, ...edited }), comment);
  return { query, goals, etag, save, replace };
}
