import type { HealthWarning } from "../../results/stats/health/warning.ts";
import { GoalDialog } from "../goals/goal-dialog.tsx";
import { useGoals } from "../goals/use-goals.ts";
import { useCanEdit } from "../workspace-context.ts";

/** The warnings that an edit of their goal can answer. */
const MENDABLE: HealthWarning["check"][] = ["outlier", "left-out", "delays", "window"];

interface Props {
  warning: HealthWarning;
  onSaved(): unknown;
}

function MendButton({ warning: { goal: code, suggestedCap }, onSaved }: Props) {
  const { goals, replace } = useGoals();
  const goal = goals.find((each) => each.code === code);
  if (!goal) return null;
  const suggestion = suggestedCap
    ? { value: { ...goal.value, cap: Math.min(suggestedCap, goal.value?.cap ?? Infinity) } }
    : undefined;
  return (
    <div>
      <GoalDialog
        goal={goal}
        label={suggestion ? "Cap the orders" : "Edit the goal"}
        suggestion={suggestion}
        onSave={(edited, comment) => replace(goal, edited, comment).then(onSaved)}
      />
    </div>
  );
}

export function MendGoal(props: Props) {
  return useCanEdit() && MENDABLE.includes(props.warning.check) ? <MendButton {...props} /> : null;
}
