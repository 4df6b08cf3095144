import { placeOf, type TextEdit } from "../../core/text-edits.ts";
import { type Markup, parseHtml } from "./markup.ts";

/** An edit as the runtime takes it, once `convert` has put its markup in the runtime's form. */
export const toEdit = (edit: TextEdit, convert: (node: Markup) => unknown) => [
  ...placeOf(edit),
  edit.html === undefined ? [edit.text] : parseHtml(edit.html).nodes.map(convert),
];
