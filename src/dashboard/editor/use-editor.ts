import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { EDITOR_FLAG } from "../../core/editor.ts";
import type { AgentDraft } from "../agent/draft.ts";
import { changeSetsOf } from "../agent/model.ts";
import { type AgentSummary, isPublic } from "../agent/stage.tsx";
import { withFlags } from "../agent/with-flags.ts";
import { useProject } from "../workspace-context.ts";
import { connect, type Status } from "./connection.ts";
import { offerToPublish } from "./publishing.ts";
import { keepDraft, keepSession, keptDraft, keptSession, type SessionRecord } from "./record.ts";
import { createSession } from "./session.ts";

const randomName = () =>
  [...crypto.getRandomValues(new Uint32Array(4))].map((part) => part.toString(16).padStart(8, "0")).join("");

/** Opens the visual editor for a test's draft, and takes it up again after a reload. */
export function useEditor(draft: AgentDraft, summary: AgentSummary) {
  const { code } = summary;
  const { previewToken } = useProject();
  const [status, onStatus] = useState<Status>();
  const latest = useRef({ draft, summary, stopping: new AbortController(), isKept: false }).current;
  Object.assign(latest, { draft, summary });

  function start(record: SessionRecord, site?: Window) {
    latest.stopping.abort();
    latest.stopping = new AbortController();
    latest.isKept = true;
    const { signal } = latest.stopping;
    const answer = createSession(record, {
      draft: () => latest.draft,
      isPublic: () => isPublic(latest.summary),
    });
    connect({ record, site, answer, onStatus, signal });
    offerToPublish(record.channel, () => latest.draft, signal);
  }

  useLayoutEffect(() => {
    const record = keptSession(code);
    if (record) start(record);
    if (keptDraft(code) && draft.isDirty) {
      latest.isKept = true;
      onStatus({ kind: "info", text: "Your unsaved changes from the visual editor are back." });
    }
    // Not run by a reload. Whoever leaves by a link has been asked about unsaved work.
    return () => {
      latest.stopping.abort();
      keepSession();
      if (latest.isKept) keepDraft(code);
    };
  }, []);

  const { saved, work, isDirty } = draft;
  useLayoutEffect(() => {
    if (latest.isKept) keepDraft(code, isDirty ? { saved, work } : undefined);
  }, [saved, work]);

  function open(index: number, choice: string) {
    const url = changeSetsOf(draft.work.agent)[index]?._ipe_url as string;
    const channel = randomName();
    const flags = { "waxwing-qa": "1", "waxwing-token": previewToken, [EDITOR_FLAG]: channel };
    const site = window.open(withFlags(url, flags));
    if (!site)
      return onStatus({
        kind: "warning",
        text: "The browser blocked the editor's window. Allow pop-ups for this page.",
      });
    onStatus({ kind: "info", text: "Opening your site…" });
    start({ agent: code, channel, origin: new URL(url).origin, index, choice, goals: [] }, site);
  }

  return { status, open };
}
