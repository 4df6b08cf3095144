/** What the visual editor, on the site's origin, and the dashboard that opened it say to each other. */

export const EDITOR_FILE = "waxwing-editor.js";
export const EDITOR_FLAG = "waxwing-edit";

/** An action as a project file has it. */
export interface WrittenAction {
  module: string;
  selector?: string;
  [field: string]: unknown;
}

type Target = [css: string, hint: string, hosts: string[]];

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

/** One change set of one agent. The dashboard holds it, so it outlasts the site's page loads. */
export interface Draft {
  actions: Record<string, WrittenAction[]>;
  goals: { name: string; selector: string }[];
}

export interface EditorState {
  type: "state";
  name: string;
  choices: { code: string; name?: string }[];
  choice: string;
  draft: Draft;
  /** The chosen variation's actions. */
  prepared: Prepared[];
  canUndo: boolean;
  canRedo: boolean;
  isSaved: boolean;
  /** Why the last request was refused, or what to do next. */
  notice?: string;
}

export type EditorRequest =
  | { type: "hello"; url: string }
  | { type: "undo" | "redo" | "save" }
  | { type: "choose"; choice: string }
  | { type: "edit"; actions?: WrittenAction[]; goals?: Draft["goals"] };

export interface EditorGlobals {
  /** The origins that the dashboard may have. The QA build sets this before it loads the editor. */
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
