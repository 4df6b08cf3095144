import type { Draft as EditorDraft } from "../../core/editor.ts";
import { EDITOR_FLAG, type EditorRequest, type EditorState, type WrittenAction } from "../../core/editor.ts";
import type { ApiError } from "../api/answer.ts";
import { matchUrl, prepareActions } from "../api/tools.ts";
import { codeFor } from "../code-for.ts";
import type { AgentDraft, AgentWork } from "./draft.ts";
import { type ChangeSetFile, changeSetsOf } from "./model.ts";
import { withFlags } from "./with-flags.ts";

const PATIENCE_MS = 10_000;
const MAX_GOALS = 20;

export interface SessionOptions {
  /** The change set's index. */
  index: number;
  choice: string;
  previewToken?: string;
  draft(): AgentDraft;
  isPublic(): boolean;
  /** What the dashboard should say about the editor's window. */
  onStatus(status: { kind: "info" | "warning"; text: string } | undefined): void;
}

const isText = (value: unknown): value is string => typeof value === "string" && value.length < 1000;

/**
 * Opens the site with the visual editor, and keeps its draft. Any script on that site can speak for the
 * editor, so it gets no key, may add no code, and cannot save a test that visitors see.
 */
export function openEditor({ index, choice, previewToken, draft, isPublic, onStatus }: SessionOptions) {
  const changeSetIn = ({ agent }: AgentWork) => changeSetsOf(agent)[index] as ChangeSetFile;
  const url = changeSetIn(draft().work)._ipe_url as string;
  const { origin } = new URL(url);
  const site = open(withFlags(url, { "waxwing-qa": "1", "waxwing-token": previewToken, [EDITOR_FLAG]: "1" }));
  const { code } = draft().work.agent;
  const [past, future]: [EditorDraft[], EditorDraft[]] = [[], []];
  /** The goals that this session made, by selector. The editor sees no others. */
  const made = new Map<string, string>();
  let chosen = choice;
  let pageNotice: string | undefined;
  let hasSpoken = false;
  let queue = Promise.resolve();

  const snapshot = (): EditorDraft => ({
    actions: changeSetIn(draft().work).actions,
    goals: [...made].flatMap(([selector, own]) =>
      draft().work.goals.flatMap((goal) => (goal.code === own ? { name: goal.name ?? "", selector } : [])),
    ),
  });

  const adopt = ({ actions, goals }: EditorDraft) =>
    draft().change((work) => {
      // The server has checked every action that the editor added.
      changeSetIn(work).actions = actions as ChangeSetFile["actions"];
      changeSetIn(work).confined = true;
      work.goals = work.goals.filter((goal) => ![...made.values()].includes(goal.code));
      for (const { name, selector } of goals) {
        made.set(
          selector,
          made.get(selector) ??
            codeFor("g", name, [...work.goals, ...[...made.values()].map((own) => ({ code: own }))]),
        );
        work.goals.push({
          code: made.get(selector) as string,
          name,
          agents: [code],
          on: { click: selector },
        });
      }
      if (!work.goals.some((goal) => goal.code === work.agent.goal))
        work.agent.goal = goals[0] && made.get(goals[0].selector);
    });

  async function edit(actions: WrittenAction[] | undefined, goals: EditorDraft["goals"] | undefined) {
    const before = snapshot();
    const known = (before.actions[chosen] ?? []).map((action) => JSON.stringify(action));
    const added = actions?.filter((action) => !known.includes(JSON.stringify(action))) ?? [];
    for (const { error, isCode } of added.length ? await prepareActions(added) : [])
      if (error || isCode)
        throw new Error(error ?? "The visual editor cannot add code. Add a script in the dashboard.");
    if (
      goals &&
      !(goals.length <= MAX_GOALS && goals.every(({ name, selector }) => isText(name) && isText(selector)))
    )
      throw new Error("These goals cannot be used.");
    past.push(before);
    future.length = 0;
    adopt({
      actions: actions ? { ...before.actions, [chosen]: actions } : before.actions,
      goals: goals ?? before.goals,
    });
  }

  function travel(from: EditorDraft[], to: EditorDraft[]) {
    const [now, next] = [snapshot(), from.pop()];
    if (!next) return;
    to.push(now);
    adopt(next);
    // Show the variation in which something just changed.
    chosen =
      Object.keys({ ...now.actions, ...next.actions }).find(
        (key) => JSON.stringify(now.actions[key] ?? []) !== JSON.stringify(next.actions[key] ?? []),
      ) ?? chosen;
  }

  async function handle(message: EditorRequest) {
    if (message.type === "hello") {
      const { matches } = await matchUrl(changeSetIn(draft().work).conds ?? [], message.url);
      pageNotice = matches
        ? undefined
        : "This page is outside the change set's URL conditions, so visitors will not see changes here.";
    } else if (
      message.type === "choose" &&
      draft().work.agent.choices.some((option) => option.code === message.choice)
    )
      chosen = message.choice;
    else if (message.type === "edit") await edit(message.actions, message.goals);
    else if (message.type === "undo") travel(past, future);
    else if (message.type === "redo") travel(future, past);
    else if (message.type === "save") {
      if (isPublic())
        throw new Error("Visitors see this test. Check your changes in the dashboard, and save them there.");
      await draft().save("Edited in the visual editor");
    }
  }

  async function answer(message: EditorRequest) {
    const notice = await handle(message).then(
      () => pageNotice,
      (error: ApiError) => error.problems?.[0]?.message ?? error.message,
    );
    const { name = code, choices } = draft().work.agent;
    const now = snapshot();
    const prepared = await prepareActions(now.actions[chosen] ?? []);
    const state: EditorState = {
      type: "state",
      name,
      choices,
      choice: chosen,
      draft: now,
      prepared,
      notice,
      canUndo: past.length > 0,
      canRedo: future.length > 0,
      isSaved: !draft().isDirty,
    };
    site?.postMessage({ waxwing: state }, origin);
  }

  function listen({ source, origin: sender, data }: MessageEvent) {
    if (source !== site || !data?.waxwing) return;
    clearTimeout(patience);
    hasSpoken = true;
    if (sender !== origin)
      return onStatus({
        kind: "warning",
        text: `The editor's window is at ${sender}, not ${origin}. If the site redirects, use the final address as the page to edit.`,
      });
    onStatus({
      kind: "info",
      text: "The visual editor is open in another tab. Its changes appear here as you make them.",
    });
    queue = queue
      .then(() => answer(data.waxwing))
      .catch((error) => onStatus({ kind: "warning", text: error.message }));
  }

  const unanswered =
    "The editor has not answered. Check that the tag is on that page, and that the site sends no Cross-Origin-Opener-Policy header.";
  const patience = setTimeout(() => onStatus({ kind: "warning", text: unanswered }), PATIENCE_MS);
  const watch = setInterval(() => {
    if (!site?.closed) return;
    stop();
    onStatus(hasSpoken ? undefined : { kind: "warning", text: unanswered });
  }, 500);
  const stopping = new AbortController();
  function stop() {
    clearTimeout(patience);
    clearInterval(watch);
    stopping.abort();
  }
  addEventListener("message", listen, { signal: stopping.signal });
  onStatus(
    site
      ? { kind: "info", text: "Opening your site…" }
      : { kind: "warning", text: "The browser blocked the editor's window. Allow pop-ups for this page." },
  );
  if (!site) stop();
  return stop;
}
