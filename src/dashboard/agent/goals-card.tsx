import { credits, describeTrigger } from "../goals/model.ts";
import { hrefOf } from "../routing/routes.ts";
import { Card } from "../ui/card.tsx";
import { Checkbox, SelectField } from "../ui/fields.tsx";
import { useCanEdit } from "../workspace-context.ts";
import type { AgentDraft } from "./draft.ts";

export function GoalsCard({ draft }: { draft: AgentDraft }) {
  const canEdit = useCanEdit();
  const { agent, goals } = draft.work;
  const own = goals.filter((goal) => credits(goal, agent.code));
  const toggle = (index: number, isOn: boolean) =>
    draft.change((work) => {
      const goal = work.goals[index] as (typeof goals)[number];
      goal.agents = [
        ...(goal.agents ?? []).filter((code) => code !== agent.code),
        ...(isOn ? [agent.code] : []),
      ];
      if (!isOn && work.agent.goal === goal.code) work.agent.goal = undefined;
    });
  return (
    <Card
      title="Goals"
      hint={
        <>
          Click an element in the visual editor to make it a goal, or add one under{" "}
          <a href={hrefOf("goals")}>Goals</a>.
        </>
      }
    >
      <fieldset class="stack tight" disabled={!canEdit}>
        {!own.length && <p class="muted">No goal counts for this test yet, so it can have no verdict.</p>}
        {goals.map((goal, index) => (
          <Checkbox
            key={goal.code}
            label={
              <>
                {goal.name ?? goal.code}{" "}
                <small class="muted">
                  {describeTrigger(goal)}
                  {!goal.agents && " · counts for every test"}
                </small>
              </>
            }
            disabled={!goal.agents}
            value={own.includes(goal)}
            onChange={(isOn) => toggle(index, isOn)}
          />
        ))}
        {own[0] && (
          <div class="row">
            <SelectField
              label="The goal that decides"
              value={agent.goal ?? own[0].code}
              options={own.map(({ code, name }) => [code, name ?? code])}
              onChange={(goal) => draft.change((work) => Object.assign(work.agent, { goal }))}
            />
          </div>
        )}
      </fieldset>
    </Card>
  );
}
