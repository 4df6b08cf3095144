import { useState } from "preact/hooks";
import { request } from "../api.ts";
import { codeFor } from "../code-for.ts";
import { credits, type GoalFile } from "../goals/model.ts";
import { useProject } from "../hooks.ts";
import { go } from "../router.ts";
import { DialogButton } from "../ui/dialog.tsx";
import { SelectField } from "../ui/fields.tsx";
import { Notice } from "../ui/notice.tsx";
import { type AgentFile, agentPath, changeSetsOf } from "./model.ts";
import { type AgentSummary, stageOf } from "./stage.tsx";
import type { Draft } from "./use-draft.ts";

const tagsWith = ({ tags = [] }: AgentFile, isQa: boolean) => [
  ...tags.filter((tag) => tag.trim().toLowerCase() !== "c-qa"),
  ...(isQa ? ["c-qa"] : []),
];

/** The buttons that launch, pause, ship, stop, copy and delete an agent. */
export function Lifecycle({
  summary,
  draft,
  winner,
}: {
  summary: AgentSummary;
  draft: Draft;
  winner?: string;
}) {
  const project = useProject();
  const { data: agent, etag } = draft.saved.agent;
  const { goals } = draft.saved;
  const stage = stageOf(summary);
  const [picked, pick] = useState<string>();
  const shipped = picked ?? winner ?? agent.choices.at(-1)?.code;
  const disabled = draft.isDirty;

  const become =
    (usual: string, status: string, isQa: boolean, pausedAt: string | null = null) =>
    async (comment: string) => {
      await request("PATCH", agentPath(agent.code), {
        body: { status, pausedAt, tags: tagsWith(agent, isQa) },
        etag,
        comment: comment || usual,
      });
      await draft.reset();
    };
  const saveGoals = (agentsOf: (codes: string[]) => string[], comment: string, base = goals.etag) =>
    request("PUT", "goals", {
      body: goals.data.map(
        (goal): GoalFile => (goal.agents ? { ...goal, agents: agentsOf(goal.agents) } : goal),
      ),
      etag: base,
      comment,
    });

  async function duplicate(comment: string) {
    const name = `${agent.name ?? agent.code} (copy)`;
    const code = codeFor("a", name, project.agents);
    // Its own salt and no namespace, or it would draw the same visitors. Its goal can be named once that credits it.
    const copy = structuredClone({
      ...agent,
      code,
      name,
      status: "running",
      tags: tagsWith(agent, true),
      pausedAt: undefined,
      salt: undefined,
      namespace: undefined,
      goal: undefined,
    });
    for (const changeSet of changeSetsOf(copy)) changeSet.agent &&= code;
    const note = comment || `Copied from ${agent.code}`;
    await request("PUT", agentPath(code), { body: copy, etag: null, comment: note });
    await saveGoals((codes) => (codes.includes(agent.code) ? [...codes, code] : codes), note);
    if (agent.goal) await request("PATCH", agentPath(code), { body: { goal: agent.goal }, comment: note });
    await project.reload();
    go(`/agents/${code}`);
  }

  async function remove(comment: string) {
    const note = comment || `Deleted ${agent.code}`;
    const plain = await request("PATCH", agentPath(agent.code), {
      body: { goal: null },
      etag,
      comment: note,
    });
    const unlinked = await saveGoals((codes) => codes.filter((code) => code !== agent.code), note);
    try {
      await request("DELETE", agentPath(agent.code), { etag: plain.etag, comment: note });
    } catch (error) {
      await saveGoals((codes) => codes, note, unlinked.etag);
      await request("PATCH", agentPath(agent.code), { body: { goal: agent.goal ?? null }, comment: note });
      await draft.reset();
      throw error;
    }
    go("/agents");
    await project.reload();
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
          onSubmit={become("Moved to QA", "running", true)}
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
          onSubmit={become("Stopped", "stopped", summary.isQa)}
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
          onSubmit={become("Paused", "paused", false)}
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
          onSubmit={become(`Shipped ${shipped}`, "paused", false, shipped)}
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
          onSubmit={become("Launched", "running", false)}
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
