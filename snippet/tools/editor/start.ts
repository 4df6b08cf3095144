import { EDITOR_FLAG, type EditorState } from "../../../src/core/editor.ts";
import { QA_COOKIE } from "../../../src/core/qa-state.ts";
import { watchers } from "../../page/watch.ts";
import { element, mountPanel } from "../panel.ts";
import { createInspector, type Editing } from "./inspector.ts";
import { connect } from "./link.ts";
import { createPicker } from "./picker.ts";
import { preview } from "./preview.ts";
import { createSidebar } from "./sidebar.ts";
import { STYLE } from "./style.ts";

const CHECK_MS = 500;
/** After this many checks without an answer from the dashboard, the panel says so. */
const MAX_UNANSWERED_CHECKS = 6;
const BROWSING_FLAG = `${EDITOR_FLAG}-browsing`;

function leave() {
  sessionStorage.removeItem(EDITOR_FLAG);
  // This file is the same for every project, so it tries each domain that the cookie could have.
  const parts = location.hostname.split(".");
  const scopes = ["", ...parts.map((_, index) => `;domain=${parts.slice(index).join(".")}`)];
  // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API needs HTTPS
  for (const scope of scopes) document.cookie = `${QA_COOKIE}=;path=/;max-age=0${scope}`;
  close();
}

type Link = ReturnType<typeof connect>;

/** Greets the dashboard until it answers, and again on each new URL. Says so if it is silent or gone. */
function keepInTouch({ send, isGone }: Link, hasAnswered: () => boolean, showStatus: (text: string) => void) {
  let greetedUrl = "";
  let unanswered = 0;
  const check = () => {
    if (!hasAnswered()) unanswered++;
    if (isGone())
      showStatus("The dashboard was closed, so nothing more can be saved. Open the editor from it again.");
    else if (!hasAnswered() && unanswered > MAX_UNANSWERED_CHECKS)
      showStatus(
        'The dashboard does not answer. If it is not where the tag comes from, set "dashboardUrl" in waxwing.json.',
      );
    if (hasAnswered() && greetedUrl === location.href) return;
    greetedUrl = location.href;
    send({ type: "hello", url: greetedUrl });
  };
  setInterval(check, CHECK_MS);
  check();
}

function open() {
  let state: EditorState | undefined;
  let isBrowsing = !!sessionStorage.getItem(BROWSING_FLAG);
  let previewed = "";

  const link = connect((next) => {
    const isNew = JSON.stringify([next.draft, next.choice]) !== JSON.stringify([state?.draft, state?.choice]);
    state = next;
    if (previewed !== JSON.stringify(next.prepared)) preview(next.prepared);
    previewed = JSON.stringify(next.prepared);
    if (isNew) inspector.refresh();
    render();
  });
  const { send } = link;
  const editing: Editing = {
    layer: element("div"),
    actions: () => state?.draft.actions[state.choice] ?? [],
    goals: () => state?.draft.goals ?? [],
    change: (edit) => send({ type: "edit", ...edit }),
  };
  const inspector = createInspector(editing);

  function setBrowsing(browsing: boolean) {
    isBrowsing = browsing;
    sessionStorage.setItem(BROWSING_FLAG, browsing ? "1" : "");
    inspector.clear();
    render();
  }
  const sidebar = createSidebar({ editing, inspector: inspector.root, send, setBrowsing, leave });
  const render = () => sidebar.render(state, isBrowsing);

  const outlines = createPicker({
    isOurs: (event) => event.composedPath().includes(host),
    isOn: () => !!state && !isBrowsing,
    onPick: inspector.pick,
    onDoublePick: inspector.editText,
    selected: inspector.selected,
  });
  const host = mountPanel("waxwing-editor", STYLE, outlines, editing.layer, sidebar.root);
  render();

  function onKeyDown(event: KeyboardEvent) {
    const isTyping = (event.composedPath()[0] as Element).matches?.("input, textarea");
    if (isBrowsing || isTyping) return;
    if (event.key === "Escape") inspector.clear();
    if (!(event.ctrlKey || event.metaKey) || !/^[zy]$/i.test(event.key)) return;
    event.preventDefault();
    send({ type: event.shiftKey || event.key === "y" ? "redo" : "undo" });
  }
  addEventListener("keydown", onKeyDown, true);
  keepInTouch(link, () => state !== undefined, sidebar.showStatus);
}

/** Waits for the page to load, so that the draft meets a page that its framework has taken over. */
export function startEditor() {
  watchers._start();
  if (document.readyState === "complete") open();
  else addEventListener("load", open);
}
