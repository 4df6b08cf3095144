import { canEdit } from "../api.ts";
import { Checkbox, NumberField, SelectField } from "../ui/fields.tsx";
import { Card } from "../ui/parts.tsx";
import { ChangeSetCard } from "./change-set.tsx";
import { Conditions } from "./conditions.tsx";
import { type AgentFile, changeSetsOf, credits, describeTrigger, newChangeSet, startsOf } from "./model.ts";
import type { Draft } from "./use-draft.ts";
import { VariationsCard } from "./variations.tsx";

function GoalsCard({ draft }: { draft: Draft }) {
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
          <a href="#/goals">Goals</a>.
        </>
      }
    >
      <fieldset class="stack tight" disabled={!canEdit()}>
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

export function Setup({
  draft,
  onOpenEditor,
}: {
  draft: Draft;
  onOpenEditor(index: number, choice: string): void;
}) {
  const { agent } = draft.work;
  const set = (fields: Partial<AgentFile>) => draft.change((work) => Object.assign(work.agent, fields));
  const addChangeSet = () => draft.change((work) => startsOf(work.agent).at(-1)?.items.push(newChangeSet()));
  return (
    <>
      {changeSetsOf(agent).map((_, index) => (
        <ChangeSetCard key={index} draft={draft} index={index} onOpenEditor={onOpenEditor} />
      ))}
      {agent.diagram && canEdit() && (
        <div>
          <button type="button" onClick={addChangeSet}>
            Add a change set for other pages
          </button>
        </div>
      )}
      <GoalsCard draft={draft} />
      <VariationsCard draft={draft} />
      <Card
        title="Visitors"
        hint="Who takes part. Everyone else sees the site unchanged, and is not counted."
      >
        <fieldset class="stack" disabled={!canEdit()}>
          <Conditions kind="visitor" value={agent.conds} onChange={(conds) => set({ conds })} />
          <div class="row">
            <NumberField
              label="Share of those visitors, in percent"
              max={100}
              value={Number(((agent.coverage ?? 1) * 100).toFixed(6))}
              onChange={(percent = 0) => set({ coverage: percent / 100 })}
            />
          </div>
        </fieldset>
      </Card>
    </>
  );
}
