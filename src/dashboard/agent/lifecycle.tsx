import { useState } from "preact/hooks";
import type { Verdict } from "../../results/stats/verdict/verdict.ts";
import { reloadProject } from "../api/project.ts";
import { credits } from "../goals/model.ts";
import { navigate } from "../routing/address.ts";
import { hrefOf } from "../routing/routes.ts";
import { DialogButton } from "../ui/dialog.tsx";
import { SelectField } from "../ui/fields.tsx";
import { Notice } from "../ui/notice.tsx";
import { useProject } from "../workspace-context.ts";
import type { AgentDraft } from "./draft.ts";
import { changeSetsOf } from "./model.ts";
import { changeStage, deleteAgent, duplicateAgent, type StageChange } from "./operations.ts";
import { type AgentSummary, stageOf } from "./stage.tsx";

/** The buttons that launch, pause, ship, stop, copy and delete an agent. */
export function Lifecycle({
  summary,
  draft,
  verdict,
}: {
  summary: AgentSummary;
  draft: AgentDraft;
  verdict?: Verdict;
}) {
  const project = useProject();
  const agent = draft.saved.agent.data;
  const { goals } = draft.saved;
  const stage = stageOf(summary);
  const [picked, pick] = useState<string>();
  const winner = verdict?.choice;
  const shipped = picked ?? winner ?? agent.choices.at(-1)?.code;
  const disabled = draft.isDirty;

  const moveTo = (change: StageChange, defaultComment: string) => async (comment: string) => {
    await changeStage(draft.saved, change, comment || defaultComment);
    await draft.reset();
  };

  async function duplicate(comment: string) {
    const code = await duplicateAgent(draft.saved, project.agents, comment || `Copied from ${agent.code}`);
    await reloadProject();
    navigate(hrefOf("agent", { code }));
  }

  async function remove(comment: string) {
    await deleteAgent(draft.saved, comment || `Deleted ${agent.code}`);
    navigate(hrefOf("agents"));
    await reloadProject();
  }

  const isUnchanged =
    agent.diagram && changeSetsOf(agent).every(({ actions }) => !Object.values(actions).flat().length);
  return (
    <>
      <DialogButton
        label="Duplicate"
        kind="quiet"
        disabled={disabled}
        title="Duplicate this test?"
        verb="Duplicate"
        onSubmit={duplicate}
      >
        <p>The copy starts in QA, with no visitors.</p>
      </DialogButton>
      {(stage === "qa" || stage === "stopped") && (
        <DialogButton
          label="Delete"
          kind="quiet"
          disabled={disabled}
          title="Delete this test?"
          verb="Delete"
          onSubmit={remove}
        >
          <p>Its file is removed. Its counts stay in the database.</p>
        </DialogButton>
      )}
      {stage !== "qa" && (
        <DialogButton
          label="Back to QA"
          disabled={disabled}
          title="Move this test to QA?"
          verb="Move to QA"
          onSubmit={moveTo({ status: "running", isQa: true }, "Moved to QA")}
        >
          <p>Only people with a preview link will see it.</p>
        </DialogButton>
      )}
      {stage !== "stopped" && (
        <DialogButton
          label="Stop"
          disabled={disabled}
          title="Stop this test?"
          verb="Stop the test"
          onSubmit={moveTo({ status: "stopped", isQa: summary.isQa }, "Stopped")}
        >
          <p>It leaves your site within a minute. Its results stay.</p>
        </DialogButton>
      )}
      {stage === "live" && (
        <DialogButton
          label="Pause"
          disabled={disabled}
          title="Pause this test?"
          verb="Pause the test"
          onSubmit={moveTo({ status: "paused", isQa: false }, "Paused")}
        >
          <p>
            Everyone sees the control and nothing is counted. When you resume, visitors get their variation
            back.
          </p>
        </DialogButton>
      )}
      {(stage === "live" || stage === "paused") && (
        <DialogButton
          label="Ship"
          kind={winner && "primary"}
          disabled={disabled}
          title="Ship one variation to everyone"
          verb="Ship to everyone"
          onSubmit={moveTo({ status: "paused", isQa: false, pausedAt: shipped }, `Shipped ${shipped}`)}
        >
          <SelectField
            label="Variation"
            value={shipped}
            onChange={pick}
            options={agent.choices.map(({ code, name }) => [code, `${code}: ${name ?? code}`])}
          />
          {shipped !== winner && (
            <Notice kind="warning">The results do not show that {shipped} is the best.</Notice>
          )}
          {verdict?.harms?.some(({ choice }) => choice === shipped) && (
            <Notice kind="warning">
              {shipped} does worse on another goal. See the results before you ship it.
            </Notice>
          )}
          <p>Everyone who meets the test's conditions sees it from now on, and counting ends.</p>
        </DialogButton>
      )}
      {stage !== "live" && (
        <DialogButton
          label={stage === "qa" || stage === "stopped" ? "Launch" : "Resume"}
          kind="primary"
          disabled={disabled}
          title="Show this test to visitors?"
          verb="Go live"
          onSubmit={moveTo({ status: "running", isQa: false }, "Launched")}
        >
          <p>Visitors start to see it within a minute.</p>
          {isUnchanged && <Notice kind="warning">No variation changes anything yet.</Notice>}
          {!goals.data.some((goal) => credits(goal, agent.code)) && (
            <Notice kind="warning">No goal counts for this test, so it can have no verdict.</Notice>
          )}
        </DialogButton>
      )}
    </>
  );
}
