import { LINE_BREAK } from "../../../../src/core/text-edits.ts";
import { styleOf } from "../page/hit.ts";
import { isBold, isItalic, type Mirror, type MirroredPiece } from "./mirror.ts";
import { type Character, isBreak, isPlain } from "./typed.ts";

/** The address of a link while its own is being typed. */
export const PENDING = "#waxwing-pending";

/** The index of the piece in whose copy a node is. Browsers drop a copy that is typed over as a whole. */
function markOf(node: Node) {
  const marked = (
    node.nodeName === "BR" && (node as Element).hasAttribute("data-piece") ? node : node.parentElement
  ) as Element;
  const mark = marked.closest("[data-piece]")?.getAttribute("data-piece");
  return mark ? Number(mark) : undefined;
}

function leavesOf(parent: Node): Node[] {
  return [...parent.childNodes].flatMap((child) =>
    child.nodeValue || child.nodeName === "BR" ? child : leavesOf(child),
  );
}

/** What is in the copy now, for each piece. Formats are read from what shows, as each browser writes its own tags. */
export function readTyped({ root, pieces }: Mirror): Character[][] {
  const leaves = leavesOf(root);
  // A browser keeps an empty last line open with one more break.
  const isNewBreak = (leaf?: Node) =>
    leaf &&
    (leaf.nodeName === "BR"
      ? !(leaf as Element).hasAttribute("data-piece")
      : !leaf.nodeValue?.replaceAll("\n", ""));
  while (isNewBreak(leaves.at(-1))) leaves.pop();
  const marks = leaves.map(markOf);
  const typed = pieces.map((): Character[] => []);
  const canHold = (piece: MirroredPiece) => !isBreak(piece) && piece.shown.trim();
  let last = -1;

  /** Text outside all copies goes to a piece that was typed over at that place, or else to the nearest. */
  function ownerOf(position: number) {
    const next = marks.slice(position).find((mark) => mark !== undefined) ?? pieces.length;
    const holders = pieces.flatMap((piece, index) => (canHold(piece) ? index : []));
    const continued = position > 0 && marks[position - 1] === undefined ? last : undefined;
    return (
      continued ??
      holders.find((index) => index > last && index < next) ??
      holders.findLast((index) => index <= last) ??
      holders[0] ??
      0
    );
  }

  leaves.forEach((leaf, position) => {
    const owner = marks[position] ?? ownerOf(position);
    const piece = pieces[owner] as MirroredPiece;
    last = owner;
    if (isBreak(piece)) {
      typed[owner]?.push({ text: LINE_BREAK });
      return;
    }
    const parent = leaf.parentElement as Element;
    const style = styleOf(parent);
    const format = {
      bold: isBold(style) === piece.isBold ? undefined : !piece.isBold,
      italic: isItalic(style) === piece.isItalic ? undefined : !piece.isItalic,
      href: parent.closest("a")?.getAttribute("href") ?? undefined,
    };
    if (piece.isDrawn && !isPlain({ text: leaf.nodeValue?.includes("\n") === false ? "" : "\n", ...format }))
      throw new Error("Text in a drawing can have no formats and no line breaks.");
    const written = leaf.nodeValue ?? "\n";
    const text = position === leaves.length - 1 ? written.replace(/\n+$/, "") : written;
    for (const unit of text.split("")) typed[owner]?.push({ text: unit, ...format });
  });
  return typed;
}
