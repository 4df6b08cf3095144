import {
  ArrowLeftRight,
  Check,
  ChevronsDownUp,
  ChevronsUpDown,
  Eye,
  Keyboard,
  Monitor,
  MousePointer2,
  PanelRight,
  Pencil,
  Redo2,
  Smartphone,
  Tablet,
  Undo2,
  X,
} from "lucide";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { EditorState } from "../../../../src/core/editor.ts";
import { LOGO_PATH } from "../../../../src/core/logo.ts";
import { flip, SHORTCUTS, wantedFocus } from "../canvas/keys.ts";
import { leave } from "../session/leave.ts";
import { ask, busyWith } from "../session/requests.ts";
import { save } from "../session/save.ts";
import { clearSelection, selection } from "../session/selection.ts";
import {
  isBrowsing,
  isDocked,
  isFolded,
  isOnLeft,
  notice,
  showsOriginal,
  state,
  tab,
  trouble,
  view,
} from "../session/state.ts";
import { statusOf } from "../session/status.ts";
import { Button, Segments } from "../ui/button.tsx";
import { Changes, countChanges } from "./changes.tsx";
import { Finder } from "./finder.tsx";
import { Inspector } from "./inspector.tsx";
import { setView } from "./stage.tsx";
import { Variations } from "./variations.tsx";

const VIEWS = [
  ["desktop", "Desktop view", Monitor],
  ["tablet", "Tablet view", Tablet],
  ["phone", "Phone view", Smartphone],
] as const;

function setBrowsing(browsing: boolean) {
  isBrowsing.value = browsing;
  notice.value = undefined;
  clearSelection();
}

const toggle = (flag: { value: boolean }) => () => {
  flag.value = !flag.value;
};

const show = (name: typeof tab.value) => () => {
  tab.value = name;
};

const Toolbar = ({ canUndo, canRedo }: EditorState) => (
  <div class="row spread">
    <Segments label="Mode">
      <Button icon={Pencil} pressed={!isBrowsing.value} onClick={() => setBrowsing(false)}>
        Edit
      </Button>
      <Button icon={MousePointer2} pressed={isBrowsing.value} onClick={() => setBrowsing(true)}>
        Browse
      </Button>
    </Segments>
    <Segments label="View">
      {VIEWS.map(([name, label, icon]) => (
        <Button
          key={name}
          icon={icon}
          label={label}
          pressed={view.value === name}
          onClick={() => setView(name)}
        />
      ))}
    </Segments>
    <div class="row tight">
      <Button
        icon={Undo2}
        label="Undo"
        keys="Ctrl+Z"
        disabled={!canUndo}
        onClick={() => ask({ type: "undo" })}
      />
      <Button
        icon={Redo2}
        label="Redo"
        keys="Ctrl+Shift+Z"
        disabled={!canRedo}
        onClick={() => ask({ type: "redo" })}
      />
    </div>
  </div>
);

function Body({ current }: { current: EditorState }) {
  if (tab.value === "changes") return <Changes current={current} />;
  if (tab.value === "keys")
    return (
      <dl class="keys padded">
        {SHORTCUTS.flatMap(([keys, meaning]) => [
          <dt key={keys}>{keys}</dt>,
          <dd key={meaning}>{meaning}</dd>,
        ])}
      </dl>
    );
  if (showsOriginal.value)
    return <p class="empty">This is the page without your changes. Press O to go back.</p>;
  if (isBrowsing.value)
    return (
      <p class="empty">
        Use the site as usual: open a menu, or go to another page. Choose Edit when you see what you want to
        change.
      </p>
    );
  return selection.value ? (
    <Inspector key={selection.value.own} current={current} selected={selection.value} />
  ) : (
    <Finder />
  );
}

function SaveButton({ current }: { current?: EditorState }) {
  const isSaved = current?.isSaved;
  const label =
    busyWith.value === "save" ? "Saving…" : isSaved ? "Saved" : current?.publishUrl ? "Publish…" : "Save";
  return (
    <Button
      kind={isSaved ? "saved" : "primary"}
      icon={isSaved ? Check : undefined}
      keys="Ctrl+S"
      disabled={!current || isSaved || !!trouble.value}
      onClick={save}
    >
      {label}
    </Button>
  );
}

export function Panel() {
  const current = state.value;
  const status = statusOf(current);
  const ref = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    if (!wantedFocus.value) return;
    const body = ref.current?.querySelector(".body");
    const field = body?.querySelector<HTMLElement>(
      "[name=find], details[open].main :is(input:not([hidden]), button)",
    );
    (
      field ??
      body?.querySelector<HTMLElement>(".actions button:enabled") ??
      ref.current?.querySelector("button")
    )?.focus();
  }, [wantedFocus.value]);
  const isOpen = !isFolded.value;

  return (
    <aside
      ref={ref}
      aria-label="Waxwing editor"
      class={`surface ${isOnLeft.value ? "left" : ""} ${isOpen ? "" : "folded"}`}
    >
      <header class="row">
        <svg class="logo" viewBox="0 0 24 24" aria-hidden="true">
          <path d={LOGO_PATH} />
        </svg>
        {isOpen && <strong>{current?.name ?? "Waxwing"}</strong>}
        {isOpen && current?.publishUrl && <span class="badge">Live</span>}
        {!isOpen && <strong>{showsOriginal.value ? "Original" : current?.choice}</strong>}
        {!isOpen && <SaveButton current={current} />}
        <div class="row tight">
          {isOpen && view.value === "desktop" && (
            <Button
              icon={PanelRight}
              label="Fit the page beside the panel"
              pressed={isDocked.value}
              onClick={() => setView("desktop", !isDocked.value)}
            />
          )}
          <Button icon={ArrowLeftRight} label="Move the panel to the other side" onClick={toggle(isOnLeft)} />
          <Button
            icon={isOpen ? ChevronsDownUp : ChevronsUpDown}
            label={isOpen ? "Fold the panel" : "Unfold the panel"}
            onClick={toggle(isFolded)}
          />
          {isOpen && <Button icon={X} label="Close" onClick={leave} />}
        </div>
      </header>
      {current && isOpen && (
        <>
          <fieldset class="stack padded" disabled={!!trouble.value}>
            <Variations current={current} />
            <Toolbar {...current} />
          </fieldset>
          <nav class="tabs" aria-label="Panel">
            <Button pressed={tab.value === "element"} onClick={show("element")}>
              Element
            </Button>
            <Button pressed={tab.value === "changes"} onClick={show("changes")}>
              Changes <span class="count">{countChanges(current)}</span>
            </Button>
            <Button
              icon={Keyboard}
              label="Keyboard shortcuts"
              kind="last"
              pressed={tab.value === "keys"}
              onClick={show("keys")}
            />
          </nav>
          <div class="body">
            <fieldset disabled={!!trouble.value}>
              <Body current={current} />
            </fieldset>
          </div>
        </>
      )}
      <div role="status">{status && <p class={`notice ${status.kind}`}>{status.text}</p>}</div>
      {isOpen && (
        <footer class="row spread">
          <Button icon={Eye} keys="O" pressed={showsOriginal.value} disabled={!current} onClick={flip}>
            Original <span class="key" data-key="O" />
          </Button>
          <SaveButton current={current} />
        </footer>
      )}
    </aside>
  );
}
