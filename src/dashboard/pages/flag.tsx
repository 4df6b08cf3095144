import { useState } from "preact/hooks";
import type { FlagResult } from "../../core/flags/types.ts";
import { printJson } from "../../project/editing/print-json.ts";
import type { Problem } from "../../project/problems.ts";
import type { RuleDefinition } from "../../project/schema/flag.ts";
import { canEdit, request } from "../api.ts";
import { useLoad, useProject, useTask } from "../hooks.ts";
import { go, useLeaveGuard } from "../router.ts";
import { DialogButton } from "../ui/dialog.tsx";
import { Checkbox, CodeField, JsonField } from "../ui/fields.tsx";
import { History } from "../ui/history.tsx";
import { Card, Empty, Failure, Loaded, Page } from "../ui/parts.tsx";
import { SaveBar } from "../ui/save-bar.tsx";
import { FlagBadges, FlagSwitch, flagPath } from "./flags.tsx";

interface FlagFile {
  key: string;
  defaultValue: unknown;
  rules?: RuleDefinition[];
}

const json = (value: unknown) => <code>{JSON.stringify(value)}</code>;

/** `taken` is what is left of the result's path at this level. */
function Rules({ flag, rules = [], taken }: { flag: string; rules?: RuleDefinition[]; taken?: number[] }) {
  return (
    <ol class="rules" start={0}>
      {rules.map(
        (
          { condition, parentConditions, force, variant, variations, coverage, key = flag, rules: children },
          index,
        ) => {
          const rest = taken?.[0] === index ? taken.slice(1) : undefined;
          const value = variant ?? force;
          return (
            <li key={index}>
              <p class={rest ? "taken" : ""}>
                {condition ? <>If {json(condition)}</> : "For everyone"}
                {parentConditions && <>, given the flags {json(parentConditions)}</>}
                {coverage !== undefined && `, for ${+(coverage * 100).toFixed(2)}% of them`}
                {variations ? (
                  <>
                    : <a href={`#/agents/${key}`}>an experiment</a> between {json(variations)}
                  </>
                ) : (
                  value !== undefined && <>: {json(value)}</>
                )}
                {rest && <span class="badge good">{rest.length ? "On the path" : "Gave the value"}</span>}
              </p>
              {children && <Rules flag={flag} rules={children} taken={rest} />}
            </li>
          );
        },
      )}
    </ol>
  );
}

function Trial({ flag, etag, isEnabled }: { flag: FlagFile; etag?: string; isEnabled: boolean }) {
  const [inputs, setInputs] = useState<unknown>({ id: "visitor-1" });
  const [asEnabled, setAsEnabled] = useState(true);
  const body = { inputs, asEnabled: asEnabled && !isEnabled };
  const { data: result, error } = useLoad(
    async () => (await request<FlagResult>("POST", `${flagPath(flag.key)}/try`, { body })).data,
    JSON.stringify([body, etag]),
  );
  return (
    <Card
      title="Rules"
      hint="At each level the first rule that holds is final. Change the inputs to see the path that a visitor takes through the saved rules."
    >
      <div class="halves">
        <div class="stack tight">
          <p class={result?.path.length ? "" : "taken"}>By default: {json(flag.defaultValue)}</p>
          <Rules flag={flag.key} rules={flag.rules} taken={result?.path} />
        </div>
        <div class="stack tight">
          <JsonField label="Inputs" value={inputs} onChange={setInputs} />
          {!isEnabled && (
            <Checkbox label="Try it as if it were enabled" value={asEnabled} onChange={setAsEnabled} />
          )}
          <Failure error={error} />
          <output aria-label="Result">
            {result && (
              <>
                Value {json(result.value)}, source {json(result.source)}, path {json(result.path)}.{" "}
                {result.reason}
              </>
            )}
          </output>
        </div>
      </div>
    </Card>
  );
}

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
      <Page title="Not found">
        <Empty title={`There is no flag "${flagKey}"`}>
          <a href="#/flags">Go to your flags</a>
        </Empty>
      </Page>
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
            <History path={path} etag={etag} onRestored={reset} />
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
