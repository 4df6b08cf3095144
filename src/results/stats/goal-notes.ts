import type { AmountProblem, LeftOutReason } from "../store/events.ts";
import { type GoalNote, noteMetric } from "../store/sums.ts";
import type { Counts } from "./counts.ts";

export interface GoalNotes {
  /** Conversions that added nothing to the value, by what was wrong with their amount. */
  problems: Record<AmountProblem, number>;
  /** Goals that were reached and are in no other figure, by the reason. */
  leftOut: Record<LeftOutReason, number>;
  /** Conversions that counted for the goal's cap, and not for their larger amount. */
  capped: number;
}

/** Without a choice, of all choices. */
export function goalNotes(counts: Counts, goal: string, choice?: string): GoalNotes {
  const count = (note: GoalNote) => counts.sums(noteMetric(note, goal), choice).count;
  return {
    problems: { missing: count("missing"), unreadable: count("unreadable"), noRate: count("noRate") },
    leftOut: { limit: count("limit"), range: count("range"), window: count("window") },
    capped: count("capped"),
  };
}
