import { computed, signal } from "@preact/signals";
import type { EditorState } from "../../../../src/core/editor.ts";
import type { Width } from "../../../../src/core/widths.ts";
import { createSitePage, type SitePage } from "../page/site-page.ts";
import { remembered } from "./remembered.ts";

// What the editor shows. The draft itself is the dashboard's: `state` is its latest answer.

const SAME_MOMENT_MS = 50;

export const state = signal<EditorState | undefined>(undefined);

/** Why the dashboard cannot be reached, while that is so. */
export const trouble = signal("");

export const notice = signal<{ kind: "info" | "warning" | "error"; text: string; at: number } | undefined>(
  undefined,
);

export function say(kind: "info" | "warning" | "error", text: string) {
  notice.value = { kind, text, at: Date.now() };
}

/** A notice lasts until the next thing that someone does. One about that very thing is a moment older than its request. */
export function dropOldNotice() {
  if (Date.now() - (notice.peek()?.at ?? 0) > SAME_MOMENT_MS) notice.value = undefined;
}

export const isBrowsing = remembered("browsing", false);
export const isFolded = remembered("folded", false);
export const isOnLeft = remembered("left", false);
export const showsOriginal = signal(false);
export const tab = signal<"element" | "changes" | "keys">("element");

export const view = remembered<Width>("view", "desktop");
/** The desktop view too is in a frame, scaled to fit beside the panel. */
export const isDocked = remembered("docked", false);
/** The page is on a stage, which is a frame or a small window, and not in the editor's own window. */
export const isStaged = computed(() => view.value !== "desktop" || isDocked.value);
export const stageUrl = remembered("stage", "");

export const ownPage = createSitePage();
export const stagePage = signal<SitePage | undefined>(undefined);

/** The page that is being edited. */
export const page = computed(() => (isStaged.value && stagePage.value) || ownPage);

const isLoadingStage = computed(() => isStaged.value && !stagePage.value);

export const pageUrl = () => (isLoadingStage.peek() && stageUrl.peek()) || page.peek().window.location.href;

export const isEditing = computed(
  () => !!state.value && !trouble.value && !isBrowsing.value && !showsOriginal.value && !isLoadingStage.value,
);

/** Counts the times that the draft was applied, for whatever reads the page as it is. */
export const applied = signal(0);
