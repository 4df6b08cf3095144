import { Card } from "../ui/card.tsx";
import { NumberField, SelectField } from "../ui/fields.tsx";
import { useCanEdit } from "../workspace-context.ts";
import { ChangeSetCard } from "./change-set.tsx";
import { Conditions } from "./conditions.tsx";
import type { AgentDraft } from "./draft.ts";
import { GoalsCard } from "./goals-card.tsx";
import { type AgentFile, changeSetsOf, newChangeSet, startsOf } from "./model.ts";
import { VariationsCard } from "./variations.tsx";

export function Setup({
  draft,
  onOpenEditor,
}: {
  draft: AgentDraft;
  onOpenEditor(index: number, choice: string): void;
}) {
  const canEdit = useCanEdit();
  const { agent } = draft.work;
  const set = (fields: Partial<AgentFile>) => draft.change((work) => Object.assign(work.agent, fields));
  const addChangeSet = () => draft.change((work) => startsOf(work.agent).at(-1)?.items.push(newChangeSet()));
  return (
    <>
      {changeSetsOf(agent).map((_, index) => (
        <ChangeSetCard key={index} draft={draft} index={index} onOpenEditor={onOpenEditor} />
      ))}
      {agent.diagram && canEdit && (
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
        <fieldset class="stack" disabled={!canEdit}>
          <Conditions kind="visitor" value={agent.conds} onChange={(conds) => set({ conds })} />
          {agent.diagram && (
            <div class="row">
              <SelectField
                label="When the conditions are checked"
                value={String(agent.condsAt ?? "page")}
                options={[
                  ["page", "On every page"],
                  ["entry", "On entry only: a visitor who is in stays in"],
                ]}
                onChange={(when) => set({ condsAt: when === "entry" ? when : undefined })}
              />
            </div>
          )}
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
