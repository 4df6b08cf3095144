import type { Prepared } from "../../../../src/core/editor.ts";
import { takesUploads, withUploadAddresses } from "../../../../src/core/uploads.ts";
import { mediaQueryFor } from "../../../../src/core/widths.ts";
import { setAttr, setClass } from "../../../actions/attributes.ts";
import type { Markup } from "../../../actions/build.ts";
import { setHtml, setText } from "../../../actions/content.ts";
import { MARK } from "../../../actions/copies.ts";
import { editText } from "../../../actions/edit-text.ts";
import { setImage } from "../../../actions/image.ts";
import { insert } from "../../../actions/insert.ts";
import { setLink } from "../../../actions/links.ts";
import { move } from "../../../actions/move.ts";
import { css, hide, setStyle, show } from "../../../actions/styles.ts";
import { atWidths } from "../../../actions/widths.ts";
import { attempt } from "../../../attempt.ts";
import { end } from "../../../scope.ts";
import type { Action, Run } from "../../../types.ts";

// The draft is shown by the same handlers that visitors get.

const HANDLERS: Record<string, (node: never, run: Run) => void> = {
  "wa-set-text": setText,
  "wa-edit-text": editText,
  "wa-set-html": setHtml,
  "wa-set-image": setImage,
  "wa-set-attr": (node: Parameters<typeof setLink>[0], run) =>
    (node._name === "href" && node._value !== null ? setLink : setAttr)(node, run),
  "wa-set-class": setClass,
  "wa-set-style": setStyle,
  "wa-show": show,
  "wa-hide": hide,
  "wa-insert": insert,
  "wa-move": move,
};

/** Marks an element as ours, as the compiler does. The handlers take one without the mark for the page's. */
function marked(node: Markup): Markup {
  if (typeof node === "string") return node;
  const [tag, attributes, ...rest] = node;
  return [tag, { ...attributes, [MARK]: SETTINGS.global }, ...rest];
}

function nodesOf(
  { action, target, destination, markup, edits, sheets = [], style }: Prepared,
  folder: string,
) {
  const located = (text: unknown) => withUploadAddresses(`${text}`, folder);
  const attribute = (name: string, value: unknown) => (takesUploads(name) ? located(value) : `${value}`);
  const withAddresses = (node: Markup): Markup => {
    if (typeof node === "string") return node;
    const [tag, attributes, children, namespace] = node;
    const entries = Object.entries(attributes).map(([name, value]) => [name, attribute(name, value)]);
    return [tag, Object.fromEntries(entries), children.map(withAddresses), namespace];
  };
  const classes = (names: unknown, present: boolean) =>
    ((names ?? []) as string[]).map((name) => [name, present]);
  const handler = action && HANDLERS[action.module];
  const own = handler && {
    _handler: handler,
    _target: target,
    _destination: destination,
    _markup: (markup as Markup[] | undefined)?.map(withAddresses).map(marked),
    _edits: edits,
    _style: style?.map(([name, value]) => [name, located(value)]),
    _text: action.text,
    _position: action.position,
    _name: action.name,
    _value: action.value === null ? null : attribute(`${action.name}`, action.value),
    _classes: [...classes(action.remove, false), ...classes(action.add, true)],
    _src: located(action.src),
    _alt: action.alt,
    _size: action.size,
    _fit: action.fit ?? "cover",
  };
  const nodes = [
    ...sheets.map((sheet) => ({ _handler: css, _css: located(sheet) })),
    own ?? [],
  ].flat() as Action[];
  if (!action?.widths) return nodes;
  const _media = mediaQueryFor(action.widths);
  return nodes.map((_action) => ({ _handler: atWidths, _media, _action }) as Action);
}

export function createPreview() {
  let current: Run | undefined;
  let shown: Prepared[] = [];
  let uploads = "";

  /** `folder` is where the draft's uploads are. */
  function preview(prepared: Prepared[], folder = uploads) {
    if (current) end(current);
    shown = prepared;
    uploads = folder;
    const run = { _agent: {}, _choice: 0, _pageView: 0, _applied: true, _undos: [] } as unknown as Run;
    current = run;
    for (const node of prepared.flatMap((item) => nodesOf(item, folder)))
      attempt(() => node._handler(node, run));
  }

  /**
   * Runs `look` on the page without some changes, by default all. They are back before the next paint, so nothing
   * flickers; but what the draft inserts is built anew.
   */
  function without<Result>(look: () => Result, isLeftOut: (item: Prepared) => boolean = () => true): Result {
    const all = shown;
    if (!all.some(isLeftOut)) return look();
    preview(all.filter((item) => !isLeftOut(item)));
    try {
      return look();
    } finally {
      preview(all);
    }
  }

  return { preview, without };
}
