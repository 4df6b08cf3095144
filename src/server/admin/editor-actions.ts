import type { Prepared } from "../../core/editor.ts";
import { actionSchema } from "../../project/schema/actions.ts";
import { type Markup, parseHtml } from "../../project/syntax/markup.ts";
import { outsideAdded } from "../../project/syntax/outside-added.ts";
import { parseSelector } from "../../project/syntax/selector.ts";
import { toDeclaration } from "../../project/syntax/style.ts";
import { toEdit } from "../../project/syntax/text-edit.ts";
import { isAllowedEdit } from "./allowed-edits.ts";

const targetOf = (selector: string) => {
  const { css, hint, hosts, steps } = parseSelector(selector);
  return [css, hint, hosts, ...(steps ? [steps] : [])] as NonNullable<Prepared["target"]>;
};

const withoutHandlers = (node: Markup): unknown =>
  typeof node === "string"
    ? node
    : [node.tag, node.attributes, node.children.map(withoutHandlers), node.namespace];

/** Does for one action what the compiler does, as data: the editor cannot run the compiler, nor evaluate code. */
export function prepareAction(written: unknown): Prepared {
  const { data: action, error } = actionSchema.safeParse(written);
  if (!action) return { error: error?.issues[0]?.message };
  if (action.module === "wa-script" || action.module === "wa-redirect") return { isCode: true };
  const html = "html" in action ? parseHtml(action.html) : undefined;
  const apart = outsideAdded(action);
  return {
    isCode: !isAllowedEdit(action),
    action,
    target: "selector" in apart && apart.selector ? targetOf(apart.selector) : undefined,
    destination: "target" in apart ? targetOf(apart.target) : undefined,
    markup: html?.nodes.map(withoutHandlers),
    edits: "edits" in action ? action.edits.map((edit) => toEdit(edit, withoutHandlers)) : undefined,
    sheets: "css" in action ? [action.css] : html?.css,
    style:
      "style" in action
        ? Object.entries(action.style).map(([name, value]) => toDeclaration(name, value))
        : undefined,
  };
}
