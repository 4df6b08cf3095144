import type { Prepared } from "../../../src/core/editor.ts";
import { setAttr, setClass } from "../../actions/attributes.ts";
import type { Markup } from "../../actions/build.ts";
import { setHtml, setText } from "../../actions/content.ts";
import { MARK } from "../../actions/copies.ts";
import { insert } from "../../actions/insert.ts";
import { setLink } from "../../actions/links.ts";
import { move } from "../../actions/move.ts";
import { css, hide, setStyle, show } from "../../actions/styles.ts";
import { attempt } from "../../attempt.ts";
import { end } from "../../scope.ts";
import type { Run } from "../../types.ts";

// The draft is shown by the same handlers that visitors get.

const HANDLERS: Record<string, (node: never, run: Run) => void> = {
  "wa-set-text": setText,
  "wa-set-html": setHtml,
  "wa-set-attr": (node: Parameters<typeof setLink>[0], run) =>
    (node._name === "href" && node._value !== null ? setLink : setAttr)(node, run),
  "wa-set-class": setClass,
  "wa-set-style": setStyle,
  "wa-show": show,
  "wa-hide": hide,
  "wa-insert": insert,
  "wa-move": move,
};

let current: Run | undefined;
let shown: Prepared[] = [];

/** Marks an element as ours, as the compiler does. The handlers take one without the mark for the page's. */
function marked(node: Markup): Markup {
  if (typeof node === "string") return node;
  const [tag, attributes, ...rest] = node;
  return [tag, { ...attributes, [MARK]: SETTINGS.global }, ...rest];
}

function apply({ action, target, destination, markup, sheets = [], style }: Prepared, run: Run) {
  for (const sheet of sheets) css({ _handler: css, _css: sheet }, run);
  if (!action) return;
  const classes = (names: unknown, present: boolean) =>
    ((names ?? []) as string[]).map((name) => [name, present]);
  const node = {
    _target: target,
    _destination: destination,
    _markup: (markup as Markup[] | undefined)?.map(marked),
    _style: style,
    _text: action.text,
    _position: action.position,
    _name: action.name,
    _value: action.value === null ? null : `${action.value}`,
    _classes: [...classes(action.remove, false), ...classes(action.add, true)],
  };
  HANDLERS[action.module]?.(node as never, run);
}

export function preview(prepared: Prepared[]) {
  if (current) end(current);
  shown = prepared;
  const run = { _agent: {}, _choice: 0, _pageView: 0, _applied: true, _undos: [] } as unknown as Run;
  current = run;
  for (const item of prepared) attempt(() => apply(item, run));
}

/** Runs `look` on the page as the control has it. The draft is back before the next paint, so nothing flickers. */
export function withoutPreview<Result>(look: () => Result): Result {
  const prepared = shown;
  preview([]);
  try {
    return look();
  } finally {
    preview(prepared);
  }
}
