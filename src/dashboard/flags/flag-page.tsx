import { batch } from "@preact/signals";
import { useQuery } from "@tanstack/preact-query";
import { printJson } from "../../project/editing/print-json.ts";
import type { Versioned } from "../api/answer.ts";
import { type DefinitionId, deleteDefinition, getFlag, putFlagText } from "../api/definitions.ts";
import { reloadProject } from "../api/project.ts";
import { navigate } from "../routing/address.ts";
import { hrefOf } from "../routing/routes.ts";
import { useLeaveGuard } from "../routing/use-leave-guard.ts";
import { Card } from "../ui/card.tsx";
import { CodeField } from "../ui/code-field.tsx";
import { DialogButton } from "../ui/dialog.tsx";
import { RevisionHistory } from "../ui/history.tsx";
import { Loaded } from "../ui/loaded.tsx";
import { NotFound } from "../ui/not-found.tsx";
import { Page } from "../ui/page.tsx";
import { SaveBar } from "../ui/save-bar.tsx";
import { type DraftSource, useDraft } from "../use-draft.ts";
import { useCanEdit, useProject } from "../workspace-context.ts";
import { FlagBadges } from "./flag-badges.tsx";
import { FlagSwitch } from "./flag-switch.tsx";
import type { FlagFile, FlagSummary } from "./model.ts";
import { Trial } from "./trial.tsx";

type SavedFlag = Versioned<FlagFile>;

/** A flag is edited as text. */
const flagSource = (key: string): DraftSource<SavedFlag, string> => ({
  load: () => getFlag(key),
  workOf: ({ data }) => printJson(data),
  async write({ saved, work, warnings }, comment) {
    const answer = await putFlagText(key, work.value, { etag: saved.value.etag, comment });
    const latest = await getFlag(key);
    batch(() => {
      saved.value = latest;
      work.value = printJson(latest.data);
      warnings.value = answer.warnings;
    });
  },
});

const Lead = ({ summary }: { summary: FlagSummary }) => (
  <>
    <FlagBadges flag={summary} /> {summary.description}
  </>
);

function EditableFlag({ summary, first }: { summary: FlagSummary; first: SavedFlag }) {
  const { key, enabled } = summary;
  const id: DefinitionId = { kind: "flag", code: key };
  const canEdit = useCanEdit();
  const draft = useDraft(first, flagSource(key));
  const { data: flag, etag } = draft.saved;
  useLeaveGuard(draft.isDirty, hrefOf("flag", { key }));

  async function remove(comment: string) {
    await deleteDefinition(id, { etag, comment });
    navigate(hrefOf("flags"));
    await reloadProject();
  }
  const actions = (
    <>
      <DialogButton label="Delete" kind="quiet" title={`Delete ${key}?`} verb="Delete" onSubmit={remove}>
        <p>Code that still asks for it gets its own fallback.</p>
      </DialogButton>
      <FlagSwitch flag={summary} disabled={draft.isDirty} onDone={draft.reset} />
    </>
  );
  return (
    <Page title={key} lead={<Lead summary={summary} />} actions={actions}>
      <Trial flag={flag} etag={etag} isEnabled={enabled} />
      <Card
        title="Definition"
        hint="Its tests and the project's hooks run when you save. Comments in its file are kept."
      >
        <CodeField label="JSON" readOnly={!canEdit} value={draft.work} onChange={draft.replace} />
      </Card>
      <RevisionHistory of={id} etag={etag} onRestored={draft.reset} />
      <SaveBar
        draft={draft}
        note={enabled ? "They apply as soon as you save." : "The flag stays disabled."}
      />
    </Page>
  );
}

function KnownFlag({ summary }: { summary: FlagSummary }) {
  const query = useQuery({ queryKey: ["flag", summary.key], queryFn: flagSource(summary.key).load });
  if (query.data) return <EditableFlag summary={summary} first={query.data} />;
  return (
    <Page title={summary.key} lead={<Lead summary={summary} />}>
      <Loaded from={query}>{() => null}</Loaded>
    </Page>
  );
}

export function FlagPage({ flagKey }: { flagKey: string }) {
  const summary = useProject().flags.find(({ key }) => key === flagKey);
  if (summary) return <KnownFlag summary={summary} />;
  return (
    <NotFound title={`There is no flag "${flagKey}"`}>
      <a href={hrefOf("flags")}>Go to your flags</a>
    </NotFound>
  );
}
