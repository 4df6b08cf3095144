import type { ComponentChildren } from "preact";
import { Card } from "../ui/card.tsx";
import { BySegment } from "./by-segment.tsx";
import { GoalNotesCard } from "./goal-notes.tsx";
import { GoalsTable, VisitorsTable } from "./goals-table.tsx";
import { EXPLORATORY, GroupTable } from "./group-table.tsx";
import type { Goal, View } from "./measure.ts";
import { OverTime } from "./over-time.tsx";

export function Figures({ goals, children, ...view }: View & { goals: Goal[]; children: ComponentChildren }) {
  const { agent, result, measure } = view;
  return (
    <>
      <Card
        title="Variations"
        actions={children}
        hint="The range holds with 95% confidence however often you look. The chance to beat the control does not, so go by the verdict."
      >
        {goals.length ? (
          <GoalsTable agent={agent} result={result} goals={goals} />
        ) : (
          <VisitorsTable agent={agent} result={result} />
        )}
        {result.laterGoals && (
          <p class="muted">
            The verdict is as it stood on the last day. These figures also have the goals that came after it.
          </p>
        )}
      </Card>
      <GoalNotesCard agent={agent} result={result} />
      <OverTime {...view} />
      <BySegment {...view} />
      <Card title="By trait" hint={EXPLORATORY}>
        {result.traits.length ? (
          <GroupTable
            label="Traits"
            head="Trait"
            groups={result.traits.map(({ trait, choices }) => ({ name: trait, choices }))}
            agent={agent}
            measure={measure}
          />
        ) : (
          <p class="muted">
            These visitors have no traits. A page can send them, or a targeting rule can add them.
          </p>
        )}
      </Card>
    </>
  );
}
