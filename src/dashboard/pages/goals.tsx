import { useState } from "preact/hooks";
import { codeFor, describeTrigger, type GoalFile } from "../agent/model.ts";
import { request } from "../api.ts";
import { useLoad, useProject } from "../hooks.ts";
import { DialogButton } from "../ui/dialog.tsx";
import { Checkbox, NumberField, SelectField, TextField } from "../ui/fields.tsx";
import { Card, Empty, Loaded, Page, Table } from "../ui/parts.tsx";

const TRIGGERS: Record<string, [label: string, field?: string, example?: string]> = {
  click: ["A click on an element", "CSS selector", "#buy"],
  url: ["A visit to a page", "Path", "/thanks"],
  submit: ["A form is submitted", "CSS selector of the form", "#sign-up"],
  visible: ["An element comes into view", "CSS selector", ".confirmation"],
  event: ["A data layer event", "Name of the event", "purchase"],
  code: ["Your own code sends it"],
};

function GoalDialog({
  goal,
  onSave,
}: {
  goal?: GoalFile;
  onSave(goal: Omit<GoalFile, "code">, comment: string): Promise<unknown>;
}) {
  const [edits, setEdits] = useState<Partial<GoalFile>>({});
  const shown = { ...(goal ?? { on: { click: "" } }), ...edits };
  const set = (fields: Partial<GoalFile>) => setEdits({ ...edits, ...fields });
  const [kind = "code", written] = Object.entries(shown.on ?? {})[0] ?? [];
  const setTrigger = (next: string, text: string) =>
    set({
      on: next === "code" ? undefined : { [next]: next === "url" ? [["${v.loc.path}", "is", text]] : text },
    });
  const [, field, example] = TRIGGERS[kind] ?? [];
  return (
    <DialogButton
      label={goal ? "Edit" : "New goal"}
      kind={goal ? "quiet" : "primary"}
      title={goal ? "Edit the goal" : "New goal"}
      verb="Save"
      onSubmit={(comment) => onSave(shown, comment).then(() => setEdits({}))}
    >
      <TextField label="Name" required value={shown.name} onChange={(name) => set({ name })} />
      <SelectField
        label="It is reached by"
        value={kind}
        options={Object.entries(TRIGGERS).map(([name, [label]]) => [name, label])}
        onChange={(next) => setTrigger(next, "")}
      />
      {field && (
        <TextField
          code
          required
          label={field}
          placeholder={example}
          value={String([written].flat(3).at(-1) ?? "")}
          onChange={(text) => setTrigger(kind, text)}
        />
      )}
      <NumberField
        label="How often it counts per visitor"
        min={1}
        max={1000}
        value={shown.limit ?? 1}
        onChange={(limit) => set({ limit })}
      />
      <Checkbox
        label="It has a value, such as an order's total"
        value={!!shown.value}
        onChange={(hasValue) => set({ value: hasValue ? (goal?.value ?? {}) : undefined })}
      />
    </DialogButton>
  );
}

export function GoalsPage() {
  const project = useProject();
  const loading = useLoad(() => request<GoalFile[]>("GET", "goals"));
  const { data: goals = [], etag } = loading.data ?? {};
  const save = (body: GoalFile[], comment: string) =>
    request("PUT", "goals", { body, etag, comment }).finally(() =>
      Promise.all([loading.reload(), project.reload()]),
    );
  const nameOf = (code: string) => project.agents.find((agent) => agent.code === code)?.name ?? code;

  return (
    <Page
      title="Goals"
      actions={
        etag && (
          <GoalDialog
            onSave={(goal, comment) =>
              save([...goals, { code: codeFor("g", goal.name ?? "", goals), ...goal }], comment)
            }
          />
        )
      }
    >
      <Loaded from={loading}>
        {() =>
          goals.length ? (
            <Card title="What counts as success" hint="A new goal counts for every test.">
              <Table label="Goals" heads={["Goal", "Reached by", "Counts for", ["Actions", "number"]]}>
                {goals.map((goal, index) => (
                  <tr key={goal.code}>
                    <th scope="row">
                      {goal.name ?? goal.code}
                      <br />
                      <code class="muted">{goal.code}</code>
                    </th>
                    <td class="wrap">{describeTrigger(goal)}</td>
                    <td class="wrap">
                      {goal.agents ? goal.agents.map(nameOf).join(", ") || "No test" : "Every test"}
                    </td>
                    <td>
                      <div class="row end">
                        <GoalDialog
                          goal={goal}
                          onSave={(edited, comment) =>
                            save(goals.with(index, { code: goal.code, ...edited }), comment)
                          }
                        />
                        <DialogButton
                          label="Delete"
                          kind="quiet"
                          title={`Delete ${goal.name ?? goal.code}?`}
                          verb="Delete"
                          onSubmit={(comment) => save(goals.toSpliced(index, 1), comment)}
                        >
                          <p>It leaves every report. Its counts stay in the database.</p>
                        </DialogButton>
                      </div>
                    </td>
                  </tr>
                ))}
              </Table>
            </Card>
          ) : (
            <Empty title="No goals yet">
              A goal is what you hope visitors will do: click, sign up or buy.
            </Empty>
          )
        }
      </Loaded>
    </Page>
  );
}
