import { codeFor } from "../code-for.ts";
import { Card } from "../ui/card.tsx";
import { DialogButton } from "../ui/dialog.tsx";
import { Empty } from "../ui/empty.tsx";
import { Loaded } from "../ui/loaded.tsx";
import { Page } from "../ui/page.tsx";
import { Table } from "../ui/table.tsx";
import { useProject } from "../workspace-context.ts";
import { GoalDialog } from "./goal-dialog.tsx";
import { describeTrigger } from "./model.ts";
import { useGoals } from "./use-goals.ts";

export function GoalsPage() {
  const project = useProject();
  const { query, goals, etag, save, replace } = useGoals();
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
      <Loaded from={query}>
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
                          onSave={(edited, comment) => replace(goal, edited, comment)}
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
