import { reachedKey } from "../../src/core/conditions/visit.ts";
import { creditAgents, isInRange } from "../../src/core/runtime/credit.ts";
import type { Execute } from "../api/execute.ts";
import { trace } from "../qa/trace.ts";
import { refresh } from "../refresh.ts";
import type { Fire, Goal, Reward } from "../types.ts";
import { recall, remember } from "../visitor/memory.ts";
import { isAllowed, track } from "../visitor/tracking.ts";
import { enqueue } from "./enqueue.ts";

/** Shop templates often print amounts as text. One that cannot be read is NaN, and outside any range. */
const toAmount = (value: unknown) => (value == null || value === "" ? undefined : Number(value));

const whyNotCredited = (goal: Goal) =>
  goal._agents.some((agent) => recall()[agent]) ? "its limit is reached" : "none of its agents has selected";

/** Credits the goal to those of its agents that have selected for this visitor and are under its limit. */
export const reward: Reward = (goal, value) => {
  const amount = toAmount(value);
  const tellQa = (ignored?: string, sels = {}) =>
    trace({ type: "goal", goal: goal._code, value: amount, sels, ignored });
  if (WITH.goalRange && !isInRange(goal, amount)) return WITH.qa && tellQa("its value is out of range");
  if (WITH.qa && !isAllowed()) tellQa("it waits for consent");
  track(() => {
    const v = Number.isFinite(amount) ? amount : undefined;
    const sels = creditAgents(goal, recall(), remember);
    const isCredited = Object.keys(sels)[0];
    if (isCredited) enqueue({ g: goal._code, v, sels });
    if (WITH.remote && goal._remote) enqueue({ g: goal._code, v, to: goal._remote });
    if (WITH.history) {
      remember(reachedKey(goal._code), 1);
      refresh();
    }
    if (WITH.qa) tellQa(isCredited ? undefined : whyNotCredited(goal), sels);
  });
};

/** In a script with the Runtime API, a goal is one of its commands, and can have that command's `vc` and `to`. */
export const rewardByCommand =
  (execute: Execute): Reward =>
  (goal, value, pushed) =>
    track(() => {
      const amount = toAmount(value);
      // The command refuses an amount that cannot be read. That is right only for a goal that has a range.
      const isPassedOn = Number.isFinite(amount) || !isInRange(goal, amount);
      execute([{ ...pushed, g: goal._code, v: isPassedOn ? amount : undefined }]);
      if (WITH.history) refresh();
    });

/** What a goal's triggers call. */
export const rewardWhen =
  (goal: Goal, reach: Reward): Fire =>
  (active, value) =>
    active && reach(goal, value);
