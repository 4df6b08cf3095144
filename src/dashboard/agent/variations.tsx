import { formatNumber } from "../../base/format.ts";
import { Card } from "../ui/card.tsx";
import { Checkbox, NumberField, TextField } from "../ui/fields.tsx";
import { useCanEdit } from "../workspace-context.ts";
import type { AgentDraft } from "./draft.ts";
import { type AgentFile, changeSetsOf, freeChoiceCode } from "./model.ts";

export function VariationsCard({ draft }: { draft: AgentDraft }) {
  const canEdit = useCanEdit();
  const { agent } = draft.work;
  const total = agent.choices.reduce((sum, { weight = 1 }) => sum + weight, 0);
  const set = (fields: Partial<AgentFile>) => draft.change((work) => Object.assign(work.agent, fields));
  const free = freeChoiceCode(agent);
  const remove = (removed: string) =>
    draft.change((work) => {
      work.agent.choices = work.agent.choices.filter(({ code }) => code !== removed);
      for (const { actions } of changeSetsOf(work.agent)) delete actions[removed];
    });

  return (
    <Card
      title="Variations"
      hint="The first is the control. Weights can change at any time: visitors keep their variation, and the results allow for it."
    >
      <fieldset class="stack" disabled={!canEdit}>
        <TextField label="Name of the test" value={agent.name} onChange={(name) => set({ name })} />
        {agent.choices.map((choice, index) => {
          const { code, name, weight = 1 } = choice;
          const change = (fields: Partial<typeof choice>) =>
            set({ choices: agent.choices.with(index, { ...choice, ...fields }) });
          return (
            <div class="variation" key={code}>
              <span class={`letter series-${index % 6}`}>{code}</span>
              <TextField label={`Name of ${code}`} value={name} onChange={(next) => change({ name: next })} />
              <NumberField
                label={`Weight of ${code}`}
                value={weight}
                onChange={(next = 0) => change({ weight: next })}
              />
              <span class="number">{formatNumber((100 * weight) / (total || 1))}%</span>
              {index > 0 && agent.choices.length > 2 && (
                <button
                  type="button"
                  class="quiet"
                  aria-label={`Remove variation ${code}`}
                  onClick={() => remove(code)}
                >
                  Remove
                </button>
              )}
            </div>
          );
        })}
        {free && (
          <div>
            <button
              type="button"
              onClick={() => set({ choices: [...agent.choices, { code: free, name: `Variation ${free}` }] })}
            >
              Add a variation
            </button>
          </div>
        )}
        <Checkbox
          label="Adaptive: give better variations more visitors, and keep a random share to measure by"
          value={!!agent.adaptive}
          onChange={(adaptive) => set({ adaptive: adaptive || undefined })}
        />
      </fieldset>
    </Card>
  );
}
