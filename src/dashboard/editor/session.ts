import type {
  Answer,
  EditorRequest,
  EditorState,
  Prepared,
  Question,
  WrittenAction,
} from "../../core/editor.ts";
import { NEW_PAGE } from "../../core/editor.ts";
import type { AgentDraft } from "../agent/draft.ts";
import { changeSetsOf } from "../agent/model.ts";
import { pageAddress, pageName } from "../agent/page-address.ts";
import type { ApiError } from "../api/answer.ts";
import { cleanHtml, matchUrl, prepareActions, uploadImage } from "../api/tools.ts";
import { hrefOf } from "../routing/routes.ts";
import { addChoice, goalsMadeIn, renameChoice, setGoals } from "./edits.ts";
import { createHistory } from "./history.ts";
import { dropIfUnchanged, isExactly, keepOffRoutes, nameOf, ownPageOf, setActions, urlOf } from "./pages.ts";
import type { SessionRecord } from "./record.ts";

export interface SessionOptions {
  draft(): AgentDraft;
  isPublic(): boolean;
}

/** Asks the server each thing once, since the editor greets every few seconds. */
function remembering<Input extends unknown[], Output>(ask: (...input: Input) => Promise<Output>) {
  const answers = new Map<string, Output>();
  return async (...input: Input) => {
    const key = JSON.stringify(input);
    if (!answers.has(key)) answers.set(key, await ask(...input));
    return answers.get(key) as Output;
  };
}

/**
 * Answers the visual editor. Any script on the site can speak for it, so it gets no key, may add no code, and
 * cannot save a test that visitors see.
 */
export function createSession(record: SessionRecord, { draft, isPublic }: SessionOptions) {
  const history = createHistory(draft, record);
  const prepare = remembering(async (action: unknown) => (await prepareActions([action]))[0] as Prepared);
  const holds = remembering(async (conds: unknown, url: string) => (await matchUrl(conds, url)).matches);
  let last = { json: "", version: Date.now() };

  async function edit({ page, actions, gesture, hasRoutes }: EditorRequest & { type: "edit" }, url: string) {
    const all = changeSetsOf(draft().work.agent);
    const changeSet = page === NEW_PAGE ? all.find((other) => isExactly(other, url)) : all[page];
    const known = (changeSet?.actions[record.choice] ?? []).map((action) => JSON.stringify(action));
    const added = actions.filter((action) => !known.includes(JSON.stringify(action)));
    for (const { error, isCode } of added.length ? await prepareActions(added) : [])
      if (error || isCode)
        throw new Error(error ?? "The visual editor cannot add code. Add a script in the dashboard.");
    history.change(({ agent }) => {
      const edited = setActions(agent, page, url, record.choice, actions);
      if (hasRoutes) keepOffRoutes(edited, url);
      dropIfUnchanged(agent, edited, record);
    }, gesture);
  }

  async function perform(request: EditorRequest, url: string): Promise<unknown> {
    switch (request.type) {
      case "choose":
        record.choice = request.choice;
        return;
      case "add-choice":
        return history.change(({ agent }) => {
          record.choice = addChoice(agent, request.copyOf);
        });
      case "rename-choice":
        return history.change(({ agent }) => renameChoice(agent, record.choice, request.name));
      case "edit":
        return edit(request, url);
      case "goals":
        for (const { selector } of request.goals) {
          const { error } = await prepare({ module: "wa-hide", selector });
          if (error) throw new Error(error);
        }
        return history.change((work) => setGoals(work, request.goals, record));
      case "undo":
      case "redo":
        return history[request.type]();
      case "upload":
        return uploadImage(
          request.name,
          Uint8Array.from(atob(request.base64), (byte) => byte.charCodeAt(0)),
        );
      case "clean":
        return cleanHtml(request.html);
      case "save":
        if (isPublic()) throw new Error("Visitors see this test. Choose Publish, and confirm the changes.");
        return draft().save("Edited in the visual editor");
    }
  }

  async function stateAt(url: string): Promise<EditorState> {
    const { work, isDirty } = draft();
    const { agent } = work;
    const codes = agent.choices.map(({ code }) => code);
    // An undo, or the dashboard, may have removed it.
    if (!codes.includes(record.choice)) record.choice = codes.at(-1) as string;
    const all = changeSetsOf(agent);
    const holdsHere = await Promise.all(all.map(({ conds }) => holds(conds ?? [], url)));
    const ownPage = ownPageOf(agent, url, holdsHere, record);
    const pages = all.map(async (changeSet, index) => {
      const actions = (changeSet.actions[record.choice] ?? []) as WrittenAction[];
      const isHere = index === ownPage || !!holdsHere[index];
      const prepared = await Promise.all(actions.map((action) => prepare(action)));
      const isExact = isExactly(changeSet, url);
      return { name: nameOf(changeSet, index), url: urlOf(changeSet), isHere, isExact, actions, prepared };
    });
    const state = {
      name: agent.name || agent.code,
      choices: agent.choices.map(({ code, name }) => ({ code, name })),
      choice: record.choice,
      here: pageName(url),
      pages: await Promise.all(pages),
      ownPage,
      isOutside: ownPage !== NEW_PAGE && !holdsHere[ownPage],
      goals: goalsMadeIn(work, record),
      ...history.steps(),
      isSaved: !isDirty,
      publishUrl: isPublic()
        ? new URL(hrefOf("publish", { channel: record.channel }), location.href).href
        : undefined,
    };
    const json = JSON.stringify(state);
    if (json !== last.json) last = { json, version: last.version + 1 };
    return { ...state, version: last.version };
  }

  const messageOf = (error: ApiError) => error.problems?.[0]?.message ?? error.message;

  return async function answer({ id, url, request }: Question): Promise<Answer> {
    const reply: Answer = { id };
    try {
      if (new URL(url).origin !== record.origin) throw new Error("The editor cannot change another site.");
      record.landing ??= pageAddress(url);
      await perform(request, url).then(
        (result) => Object.assign(reply, { result }),
        (error) => Object.assign(reply, { error: messageOf(error) }),
      );
      const state = await stateAt(url);
      if (request.type !== "hello" || request.version !== state.version) reply.state = state;
    } catch (error) {
      reply.error ??= messageOf(error as ApiError);
    }
    return reply;
  };
}
