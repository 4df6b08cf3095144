import { Eye, Pencil } from "lucide";
import { useState } from "preact/hooks";
import { isWebAddress } from "../../core/web-address.ts";
import { isOneOf, useFilters } from "../routing/use-filters.ts";
import { Card } from "../ui/card.tsx";
import { CodeField } from "../ui/code-field.tsx";
import { TextField } from "../ui/fields.tsx";
import { Icon } from "../ui/icon.tsx";
import { useCanEdit, useProject } from "../workspace-context.ts";
import { Actions } from "./actions.tsx";
import { Conditions } from "./conditions.tsx";
import type { AgentDraft } from "./draft.ts";
import { type ChangeSetFile, changeSetsOf, startsOf } from "./model.ts";
import { UrlTester } from "./url-tester.tsx";
import { withFlags } from "./with-flags.ts";

interface Props {
  draft: AgentDraft;
  index: number;
  onOpenEditor(index: number, choice: string): void;
}

export function ChangeSetCard({ draft, index, onOpenEditor }: Props) {
  const canEdit = useCanEdit();
  const { previewToken } = useProject();
  const { agent } = draft.work;
  const all = changeSetsOf(agent);
  const changeSet = all[index] as ChangeSetFile;
  const [showsMore, showMore] = useState(!!(changeSet.js || changeSet.selector));
  const codes = agent.choices.map(({ code }) => code);
  const filterName = index === 0 ? "variation" : `variation-${index + 1}`;
  const filters = useFilters({ [filterName]: isOneOf(codes) });
  // The control seldom has changes, so the next one is shown first.
  const choice = filters.values[filterName] ?? codes[1] ?? codes[0] ?? "";
  const set = (fields: Partial<ChangeSetFile>) =>
    draft.change((work) => Object.assign(changeSetsOf(work.agent)[index] as ChangeSetFile, fields));
  const remove = () =>
    draft.change((work) => {
      const removed = changeSetsOf(work.agent)[index];
      for (const start of startsOf(work.agent)) start.items = start.items.filter((item) => item !== removed);
    });
  const url = changeSet._ipe_url && isWebAddress(changeSet._ipe_url) ? changeSet._ipe_url : undefined;

  return (
    <Card
      title={changeSet.name ?? (all.length > 1 ? `Change set ${index + 1}` : "Changes")}
      hint="What each variation does, and on which pages."
      actions={
        all.length > 1 &&
        canEdit && (
          <button type="button" class="quiet" onClick={remove}>
            Remove this change set
          </button>
        )
      }
    >
      <div class="row">
        {agent.choices.map(({ code, name }) => (
          <button
            key={code}
            type="button"
            class="pill"
            aria-pressed={code === choice}
            onClick={() => filters.set({ [filterName]: code })}
          >
            {code}
            {name && `: ${name}`} ({changeSet.actions[code]?.length ?? 0})
          </button>
        ))}
        <span class="grow" />
        {url && (
          <a
            class="button"
            target="_blank"
            rel="noreferrer"
            href={withFlags(url, {
              "waxwing-preview": `${agent.code}:${choice}`,
              "waxwing-token": previewToken,
            })}
          >
            <Icon of={Eye} />
            Preview {choice}
            {draft.isDirty && " as saved"}
          </a>
        )}
        {canEdit && (
          <button type="button" class="primary" disabled={!url} onClick={() => onOpenEditor(index, choice)}>
            <Icon of={Pencil} />
            Open the visual editor
          </button>
        )}
      </div>
      <fieldset class="stack" disabled={!canEdit}>
        <Actions
          key={choice}
          actions={changeSet.actions[choice] ?? []}
          empty={
            choice === agent.choices[0]?.code
              ? "The control usually leaves the page as it is."
              : "No changes yet. Open the visual editor, and click what you want to change."
          }
          onChange={(actions) => set({ actions: { ...changeSet.actions, [choice]: actions } })}
        />
        <h3>Pages</h3>
        <TextField
          label="Page to edit and preview"
          type="url"
          hint={url ? undefined : "The visual editor and previews need a whole address."}
          value={changeSet._ipe_url}
          onChange={(_ipe_url) => set({ _ipe_url })}
        />
        <Conditions kind="url" value={changeSet.conds} onChange={(conds) => set({ conds })} />
      </fieldset>
      <UrlTester conds={changeSet.conds} />
      <details open={showsMore} onToggle={({ currentTarget }) => showMore(currentTarget.open)}>
        <summary>When to count a visitor</summary>
        {showsMore && (
          <fieldset class="stack" disabled={!canEdit}>
            <TextField
              code
              label="Only once this element is on the page"
              value={changeSet.selector}
              onChange={(selector) => set({ selector: selector || undefined })}
            />
            <CodeField
              label="Only if this JavaScript returns true"
              readOnly={!canEdit}
              value={changeSet.js}
              onChange={(js) => set({ js: js || undefined })}
            />
          </fieldset>
        )}
      </details>
    </Card>
  );
}
