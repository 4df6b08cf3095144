import { ACTION_NAMES, type EditorRequest, type EditorState } from "../../../src/core/editor.ts";
import { element } from "../panel.ts";
import { button, labelled, select } from "./controls.ts";
import { countOf, type Editing } from "./inspector.ts";

export interface SidebarOptions {
  editing: Editing;
  /** The part about the selected element. */
  inspector: HTMLElement;
  send(request: EditorRequest): void;
  setBrowsing(isBrowsing: boolean): void;
  leave(): void;
}

const BROWSING_HINT = "Use the site as usual. Switch to Edit when you see what you want to change.";

const row = (...children: Node[]) => element("div", { className: "row spread" }, ...children);
const group = (...children: Node[]) => element("div", { className: "row" }, ...children);

function changeList({ actions, goals, change }: Editing, { prepared }: EditorState) {
  const item = (title: string, selector: string | undefined, remove: () => void) =>
    element(
      "li",
      {},
      element("span", {}, title, element("small", {}, selector ? `${selector} · ${countOf(selector)}` : "")),
      button("Remove", remove, { className: "link", ariaLabel: `Remove ${title}` }),
    );
  return [
    ...actions().map((action, index) => {
      const title = `${ACTION_NAMES[action.module] ?? action.module}${prepared[index]?.action ? "" : " (shown in previews only)"}`;
      return item(title, action.selector, () =>
        change({ actions: actions().filter((other) => other !== action) }),
      );
    }),
    ...goals().map((goal) =>
      item(`Goal: ${goal.name}`, goal.selector, () =>
        change({ goals: goals().filter((other) => other !== goal) }),
      ),
    ),
  ];
}

const variationOptions = ({ choices }: EditorState) =>
  choices.map(({ code, name }, index) =>
    element("option", { value: code }, `${code}: ${name ?? code}${index === 0 ? " (control)" : ""}`),
  );

/** The editor's panel. It holds no state: `render` shows what the dashboard last sent. */
export function createSidebar({ editing, inspector, send, setBrowsing, leave }: SidebarOptions) {
  const title = element("strong", {}, "Waxwing");
  const variation = select([]);
  variation.onchange = () => send({ type: "choose", choice: variation.value });
  const edit = button("Edit", () => setBrowsing(false));
  const browse = button("Browse", () => setBrowsing(true));
  const undo = button("Undo", () => send({ type: "undo" }));
  const redo = button("Redo", () => send({ type: "redo" }));
  const save = button("Save", () => send({ type: "save" }), { className: "primary" });
  const flip = button("⇄", () => root.classList.toggle("other-side"), {
    ariaLabel: "Move the panel to the other side",
  });
  const status = element("p", { role: "status" }, "Connecting to the dashboard…");
  const list = element("ul", { ariaLabel: "Changes" });
  const head = element(
    "div",
    {},
    row(title, flip),
    labelled("Variation", variation),
    row(group(edit, browse), group(undo, redo)),
  );
  const foot = row(button("Close", leave), save);
  const root = element("aside", { ariaLabel: "Waxwing editor" }, head, inspector, list, status, foot);

  function showStatus(text: string) {
    status.textContent = text;
  }

  function render(state: EditorState | undefined, isBrowsing: boolean) {
    inspector.hidden = isBrowsing || !state;
    edit.ariaPressed = String(!isBrowsing);
    browse.ariaPressed = String(isBrowsing);
    undo.disabled = !state?.canUndo;
    redo.disabled = !state?.canRedo;
    save.disabled = !state || state.isSaved;
    if (!state) return;
    title.textContent = state.name;
    save.textContent = state.isSaved ? "Saved" : "Save";
    showStatus(state.notice ?? (isBrowsing ? BROWSING_HINT : ""));
    variation.replaceChildren(...variationOptions(state));
    variation.value = state.choice;
    list.replaceChildren(...changeList(editing, state));
  }

  return { root, render, showStatus };
}
