import { ACTION_NAMES, EDITOR_FLAG, type EditorState } from "../../../src/core/editor.ts";
import { QA_COOKIE } from "../../../src/core/qa-state.ts";
import { watchers } from "../../page/watch.ts";
import { element, mountPanel } from "../panel.ts";
import { button, labelled, select } from "./controls.ts";
import { countOf, createInspector, type Editing } from "./inspector.ts";
import { connect } from "./link.ts";
import { createPicker } from "./picker.ts";
import { preview } from "./preview.ts";
import { STYLE } from "./style.ts";

const CHECK_MS = 500;
const PATIENCE_CHECKS = 6;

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

function leave() {
  sessionStorage.removeItem(EDITOR_FLAG);
  // This file is the same for every project, so it tries each domain that the cookie could have.
  const parts = location.hostname.split(".");
  const scopes = ["", ...parts.map((_, index) => `;domain=${parts.slice(index).join(".")}`)];
  // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API needs HTTPS
  for (const scope of scopes) document.cookie = `${QA_COOKIE}=;path=/;max-age=0${scope}`;
  close();
}

function open() {
  let state: EditorState | undefined;
  let isBrowsing = !!sessionStorage.getItem(`${EDITOR_FLAG}-browsing`);
  let previewed = "";

  const { send, isGone } = connect((next) => {
    const isNew = JSON.stringify([next.draft, next.choice]) !== JSON.stringify([state?.draft, state?.choice]);
    state = next;
    if (previewed !== JSON.stringify(next.prepared)) preview(next.prepared);
    previewed = JSON.stringify(next.prepared);
    if (isNew) inspector.refresh();
    render();
  });
  const editing: Editing = {
    layer: element("div"),
    actions: () => state?.draft.actions[state.choice] ?? [],
    goals: () => state?.draft.goals ?? [],
    change: (edit) => send({ type: "edit", ...edit }),
  };
  const inspector = createInspector(editing);

  const setBrowsing = (browsing: boolean) => () => {
    isBrowsing = browsing;
    sessionStorage.setItem(`${EDITOR_FLAG}-browsing`, browsing ? "1" : "");
    inspector.clear();
    render();
  };
  const title = element("strong", {}, "Waxwing");
  const variation = select([]);
  variation.onchange = () => send({ type: "choose", choice: variation.value });
  const [edit, browse] = [button("Edit", setBrowsing(false)), button("Browse", setBrowsing(true))];
  const [undo, redo] = [
    button("Undo", () => send({ type: "undo" })),
    button("Redo", () => send({ type: "redo" })),
  ];
  const save = button("Save", () => send({ type: "save" }), { className: "primary" });
  const flip = button("⇄", () => panel.classList.toggle("other-side"), {
    ariaLabel: "Move the panel to the other side",
  });
  const status = element("p", { role: "status" }, "Connecting to the dashboard…");
  const list = element("ul", { ariaLabel: "Changes" });
  const row = (...children: Node[]) => element("div", { className: "row spread" }, ...children);
  const group = (...children: Node[]) => element("div", { className: "row" }, ...children);
  const head = element(
    "div",
    {},
    row(title, flip),
    labelled("Variation", variation),
    row(group(edit, browse), group(undo, redo)),
  );
  const panel = element(
    "aside",
    { ariaLabel: "Waxwing editor" },
    head,
    inspector.root,
    list,
    status,
    row(button("Close", leave), save),
  );

  function render() {
    inspector.root.hidden = isBrowsing || !state;
    [edit.ariaPressed, browse.ariaPressed] = [`${!isBrowsing}`, `${isBrowsing}`];
    [undo.disabled, redo.disabled, save.disabled] = [
      !state?.canUndo,
      !state?.canRedo,
      !state || state.isSaved,
    ];
    if (!state) return;
    title.textContent = state.name;
    save.textContent = state.isSaved ? "Saved" : "Save";
    status.textContent =
      state.notice ??
      (isBrowsing ? "Use the site as usual. Switch to Edit when you see what you want to change." : "");
    variation.replaceChildren(
      ...select(
        state.choices.map(({ code, name }, index) => [
          code,
          `${code}: ${name ?? code}${index ? "" : " (control)"}`,
        ]),
      ).children,
    );
    variation.value = state.choice;
    list.replaceChildren(...changeList(editing, state));
  }

  const outlines = createPicker({
    isOurs: (event) => event.composedPath().includes(host),
    isOn: () => !!state && !isBrowsing,
    onPick: inspector.pick,
    onDoublePick: inspector.editText,
    selected: inspector.selected,
  });
  const host = mountPanel("waxwing-editor", STYLE, outlines, editing.layer, panel);
  render();

  addEventListener(
    "keydown",
    (event) => {
      if (isBrowsing || (event.composedPath()[0] as Element).matches?.("input, textarea")) return;
      if (event.key === "Escape") inspector.clear();
      if (!(event.ctrlKey || event.metaKey) || !/^[zy]$/i.test(event.key)) return;
      event.preventDefault();
      send({ type: event.shiftKey || event.key === "y" ? "redo" : "undo" });
    },
    true,
  );

  let greeted = "";
  let checks = 0;
  const check = () => {
    if (isGone())
      status.textContent =
        "The dashboard was closed, so nothing more can be saved. Open the editor from it again.";
    else if (!state && ++checks > PATIENCE_CHECKS)
      status.textContent =
        'The dashboard does not answer. If it is not where the tag comes from, set "dashboardUrl" in waxwing.json.';
    if (state && greeted === location.href) return;
    greeted = location.href;
    send({ type: "hello", url: greeted });
  };
  setInterval(check, CHECK_MS);
  check();
}

/** Waits for the page to load, so that the draft meets a page that its framework has taken over. */
export function startEditor() {
  watchers._start();
  if (document.readyState === "complete") open();
  else addEventListener("load", open);
}
