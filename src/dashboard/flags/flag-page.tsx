import { useState } from "preact/hooks";
import { printJson } from "../../project/editing/print-json.ts";
import type { Problem } from "../../project/problems.ts";
import { canEdit, request } from "../api.ts";
import { useLoad, useProject, useTask } from "../hooks.ts";
import { go, useLeaveGuard } from "../router.ts";
import { Card } from "../ui/card.tsx";
import { CodeField } from "../ui/code-field.tsx";
import { DialogButton } from "../ui/dialog.tsx";
import { RevisionHistory } from "../ui/history.tsx";
import { Loaded } from "../ui/loaded.tsx";
import { NotFound } from "../ui/not-found.tsx";
import { Page } from "../ui/page.tsx";
import { SaveBar } from "../ui/save-bar.tsx";
import { FlagBadges } from "./flag-badges.tsx";
import { FlagSwitch } from "./flag-switch.tsx";
import { type FlagFile, flagPath } from "./model.ts";
import { Trial } from "./trial.tsx";

export function FlagPage({ flagKey }: { flagKey: string }) {
  const project = useProject();
  const summary = project.flags.find(({ key }) => key === flagKey);
  const path = flagPath(flagKey);
  const saved = useLoad(() => request<FlagFile>("GET", path));
  const task = useTask();
  const [typed, setTyped] = useState<string>();
  const [warnings, setWarnings] = useState<Problem[]>();
  const { data: flag, etag } = saved.data ?? {};
  const text = flag ? printJson(flag) : "";
  const isDirty = typed !== undefined && typed !== text;
  useLeaveGuard(isDirty, `/flags/${flagKey}`);

  const reset = () => Promise.all([saved.reload(), project.reload()]).then(() => setTyped(undefined));
  const save = (comment: string) =>
    task.run(() =>
      request("PUT", path, { body: typed, etag, comment })
        .then((answer) => setWarnings(answer.warnings))
        .then(reset),
    );
  const remove = (comment: string) =>
    request("DELETE", path, { etag, comment })
      .then(() => go("/flags"))
      .then(project.reload);

  if (!summary)
    return (
      <NotFound title={`There is no flag "${flagKey}"`}>
        <a href="#/flags">Go to your flags</a>
      </NotFound>
    );
  const actions = (
    <>
      <DialogButton label="Delete" kind="quiet" title={`Delete ${flagKey}?`} verb="Delete" onSubmit={remove}>
        <p>Code that still asks for it gets its own fallback.</p>
      </DialogButton>
      <FlagSwitch flag={summary} disabled={isDirty} onDone={reset} />
    </>
  );
  return (
    <Page
      title={flagKey}
      lead={
        <>
          <FlagBadges flag={summary} /> {summary.description}
        </>
      }
      actions={actions}
    >
      <Loaded from={saved}>
        {({ data }) => (
          <>
            <Trial flag={data} etag={etag} isEnabled={summary.enabled} />
            <Card
              title="Definition"
              hint="Its tests and the project's hooks run when you save. Comments in its file are kept."
            >
              <CodeField label="JSON" readOnly={!canEdit()} value={typed ?? text} onChange={setTyped} />
            </Card>
            <RevisionHistory path={path} etag={etag} onRestored={reset} />
            <SaveBar
              {...task}
              isDirty={isDirty}
              warnings={warnings}
              save={save}
              discard={reset}
              note={summary.enabled ? "They apply as soon as you save." : "The flag stays disabled."}
            />
          </>
        )}
      </Loaded>
    </Page>
  );
}
