import type { AgentDraft, AgentWork } from "../agent/draft.ts";
import type { ApiError } from "../api/answer.ts";
import { isSameJson } from "../use-draft.ts";

// A script on the site could press any button of the editor. So a change to a live test is confirmed in a small window
// of the dashboard's own, which talks to the tab that holds the draft.

export type PublishMessage =
  | { type: "ask" }
  | { type: "offer"; before: AgentWork; after: AgentWork; error?: string }
  | { type: "confirm"; after: AgentWork }
  | { type: "published" };

export const publishChannel = (channel: string) => new BroadcastChannel(`waxwing-publish-${channel}`);

export function offerToPublish(channel: string, draft: () => AgentDraft, signal: AbortSignal) {
  const line = publishChannel(channel);
  const send = (message: PublishMessage) => line.postMessage(message);
  function offer(error?: string) {
    const { saved, work } = draft();
    send({ type: "offer", before: { agent: saved.agent.data, goals: saved.goals.data }, after: work, error });
  }
  line.onmessage = ({ data }: MessageEvent<PublishMessage>) => {
    if (data.type === "ask") offer();
    if (data.type !== "confirm") return;
    if (!isSameJson(data.after, draft().work))
      return offer("More has changed since this list was made. Check it again.");
    draft()
      .save("Published from the visual editor")
      .then(
        () => send({ type: "published" }),
        (error: ApiError) => offer(error.problems?.[0]?.message ?? error.message),
      );
  };
  signal.addEventListener("abort", () => line.close());
}
