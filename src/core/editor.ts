import type { Step } from "./selector-steps.ts";
import type { Width } from "./widths.ts";

// What the visual editor, on the site's origin, and the dashboard that opened it say to each other.

export const EDITOR_FILE = "waxwing-editor.js";
/** In the address that the dashboard opens. Its value names the channel. */
export const EDITOR_FLAG = "waxwing-edit";
/** The name of the frame or window in which the editor shows the site at another width. */
export const STAGE_NAME = "waxwing-stage";

/** An action as a project file has it. */
export interface WrittenAction {
  module: string;
  selector?: string;
  widths?: Width[];
  [field: string]: unknown;
}

type Target = [css: string, hint: string, hosts: string[], steps?: Step[][]];

/** An action in the form that the runtime takes. */
export interface Prepared {
  error?: string;
  /** It may run code, so the editor may not add it. */
  isCode?: boolean;
  action?: WrittenAction;
  target?: Target;
  destination?: Target;
  markup?: unknown[];
  edits?: unknown[];
  sheets?: string[];
  style?: [name: string, value: string][];
}

/** One change set, with the chosen variation's actions. */
export interface EditedPage {
  /** Such as "/cart". */
  name: string;
  url?: string;
  /** It applies on the page that the editor is on. */
  isHere: boolean;
  /** Its conditions name that page and no other. */
  isExact: boolean;
  actions: WrittenAction[];
  prepared: Prepared[];
}

/** A goal's `clickPages` that follows the conditions of its agents' change sets. */
export const TESTED_PAGES = "tested";

export interface ClickGoal {
  name: string;
  selector: string;
  /** The address of the only page on which it counts, or TESTED_PAGES. Default: every page. */
  page?: string;
}

/** All that the editor shows. The dashboard holds the draft, so it outlasts the site's page loads. */
export interface EditorState {
  /** Changes whenever the rest does. */
  version: number;
  name: string;
  choices: { code: string; name?: string }[];
  choice: string;
  /** The page that the editor is on, such as "/cart". */
  here: string;
  pages: EditedPage[];
  /** The index of the page to which an edit made here belongs, or NEW_PAGE. */
  ownPage: number;
  /** That page's conditions do not hold here. */
  isOutside: boolean;
  goals: ClickGoal[];
  canUndo: boolean;
  canRedo: boolean;
  isSaved: boolean;
  /** For a test that visitors see: the dashboard's page that saves it. */
  publishUrl?: string;
}

/** Stands for a change set of just the page that the editor is on, which its first edit makes. */
export const NEW_PAGE = -1;

export type EditorRequest =
  | { type: "hello"; version?: number }
  | { type: "undo" | "redo" | "save" | "leave" }
  | { type: "choose"; choice: string }
  | { type: "add-choice"; copyOf?: string }
  | { type: "rename-choice"; name: string }
  /**
   * Edits with the same `gesture`, such as the steps of dragging a colour, are undone as one.
   * `hasRoutes`: the page links to routes in its hash.
   */
  | { type: "edit"; page: number; actions: WrittenAction[]; gesture?: string; hasRoutes?: boolean }
  | { type: "goals"; goals: ClickGoal[] }
  | { type: "upload"; name: string; base64: string }
  | { type: "clean"; html: string };

export interface Question {
  /** A question that is asked again keeps its id, and is carried out once. */
  id: string;
  /** The editor's window makes this up. Unlike the channel's name, it is in no address, and so in no log. */
  secret: string;
  url: string;
  request: EditorRequest;
}

export interface Answer {
  id: string;
  /** Left out of the answer to a "hello" that knows it. */
  state?: EditorState;
  /** An upload's address, or cleaned HTML. */
  result?: string;
  /** Why the request was refused. */
  error?: string;
}

export interface EditorGlobals {
  /** The addresses that the dashboard may have. The QA build sets this before it loads the editor. */
  waxwingEditor?: string[];
}

export const ACTION_NAMES: Record<string, string> = {
  "wa-set-text": "Change text",
  "wa-edit-text": "Change some words",
  "wa-set-image": "Replace an image",
  "wa-set-html": "Replace HTML",
  "wa-set-attr": "Set attribute",
  "wa-set-class": "Change classes",
  "wa-set-style": "Change style",
  "wa-hide": "Hide",
  "wa-show": "Show",
  "wa-insert": "Insert",
  "wa-move": "Move",
  "wa-css": "Add CSS",
  "wa-redirect": "Redirect",
  "wa-script": "Run a script",
};
