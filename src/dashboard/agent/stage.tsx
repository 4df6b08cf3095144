import type { Overview } from "../api/project.ts";

export type AgentSummary = Overview["agents"][number];

export type Stage = "qa" | "live" | "paused" | "shipped" | "stopped";

export function stageOf({ status, isQa, pausedAt }: AgentSummary): Stage {
  if (status === "stopped") return "stopped";
  if (isQa) return "qa";
  return status === "running" ? "live" : pausedAt ? "shipped" : "paused";
}

export const isPublic = (agent: AgentSummary) => !["qa", "stopped"].includes(stageOf(agent));

export function StageBadge({ agent }: { agent: AgentSummary }) {
  const stage = stageOf(agent);
  const labels = {
    qa: "In QA",
    live: "Live",
    paused: "Paused",
    shipped: `Shipped ${agent.pausedAt}`,
    stopped: "Stopped",
  };
  return (
    <span
      class={`badge ${{ qa: "info", live: "good", paused: "warning", shipped: "good", stopped: "" }[stage]}`}
    >
      {labels[stage]}
    </span>
  );
}
