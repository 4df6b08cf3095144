import { batch, computed, effect, untracked } from "@preact/signals";
import { STAGE_NAME } from "../../../src/core/editor.ts";
import { attempt } from "../../attempt.ts";
import { watchers } from "../../page/watch.ts";
import { mountOn } from "./canvas/mount.tsx";
import type { SitePage, StageHost } from "./page/site-page.ts";
import { Panel } from "./panel/panel.tsx";
import { Stage } from "./panel/stage.tsx";
import { handOver, keepChannel, keepInTouch } from "./session/requests.ts";
import { chosenPage, clearSelection, findSelectionAgain, hovered } from "./session/selection.ts";
import { applied, ownPage, page, showsOriginal, stagePage, stageUrl, state } from "./session/state.ts";
import { uploadsFolder } from "./session/uploads-folder.ts";
import { finishTyping } from "./text/typing.ts";

/** The draft must meet a page that its framework has taken over. */
function whenLoaded(then: () => void) {
  if (document.readyState === "complete") then();
  else addEventListener("load", then);
}

function showDraft() {
  const shown = computed(() =>
    showsOriginal.value
      ? []
      : (state.value?.pages.flatMap(({ isHere, prepared }) => (isHere ? prepared : [])) ?? []),
  );
  // Most answers change nothing here, and applying the draft again builds its inserts anew.
  const version = computed(() => JSON.stringify(shown.value));
  effect(() => {
    const [site] = [page.value, version.value];
    untracked(() => {
      site.preview(shown.value, uploadsFolder());
      if (!showsOriginal.value) findSelectionAgain();
      applied.value++;
    });
  });
  // A selection, and a choice of change set, belong to one page.
  const place = computed(() => state.value?.here);
  effect(() => {
    place.value;
    clearSelection();
    chosenPage.value = undefined;
  });
  effect(() => {
    page.value;
    untracked(finishTyping);
    clearSelection();
    hovered.value = [];
  });
}

function takeStage(site: SitePage) {
  mountOn(site)();
  batch(() => {
    stageUrl.value = site.window.location.href;
    stagePage.value = site;
  });
  site.window.addEventListener("pagehide", () => {
    if (stagePage.peek() !== site) return;
    finishTyping();
    stageUrl.value = site.window.location.href;
    stagePage.value = undefined;
  });
}

watchers._start();
if (window.name === STAGE_NAME) {
  // Only a window of the same origin can be reached, so no other site gets this page by framing it.
  whenLoaded(() => attempt(() => ((parent === self ? opener : parent) as StageHost).waxwingStage?.(ownPage)));
} else {
  const show = mountOn(ownPage, [<Stage key="stage" />, <Panel key="panel" />]);
  (window as StageHost).waxwingStage = takeStage;
  addEventListener("pagehide", keepChannel);
  addEventListener("pagehide", () => {
    finishTyping();
    handOver();
  });
  // A page from the back/forward cache would send its old requests again, over what was edited since.
  addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
  whenLoaded(() => {
    show();
    showDraft();
    keepInTouch();
  });
}
