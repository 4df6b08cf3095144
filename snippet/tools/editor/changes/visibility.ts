import { isRendered, styleOf } from "../page/hit.ts";
import { labelOf } from "../page/labels.ts";
import { select, selection } from "../session/selection.ts";
import { say } from "../session/state.ts";
import { withWrappers } from "./arrange.ts";
import { aim, changeActions } from "./change.ts";
import { isSameTarget, withAction } from "./with-action.ts";

const FIELDS = ":is(input, select, textarea)";

/** A card that is hidden alone leaves its column as a hole in the grid. */
function selectCell(element: Element) {
  const cell = withWrappers(element);
  const isOne = selection.peek()?.selector === selection.peek()?.own;
  if (cell === element || !isOne || !/flex|grid/.test(styleOf(cell.parentElement ?? cell).display)) return;
  select(cell);
}

export async function toggleShown(element: Element) {
  const isHiding = isRendered(element);
  if (isHiding) selectCell(element);
  const target = aim(labelOf(element));
  // A browser sends no form that has an empty required field, and cannot say why if that is hidden.
  const selector = element.matches(FIELDS) ? target.selector : `${target.selector} ${FIELDS}`;
  const optional = { module: "wa-set-attr", ...target, selector, name: "required", value: null };
  const hidesRequired =
    isHiding && element.matches("[required], :has([required])") && !element.matches("form, :has(form)");
  const { error } = await changeActions((actions) => {
    const toggled = withAction(actions, { module: isHiding ? "wa-hide" : "wa-show", ...target });
    if (isHiding) return hidesRequired ? withAction(toggled, optional) : toggled;
    return toggled.filter((action) => !(action.name === "required" && isSameTarget(action, optional)));
  });
  if (hidesRequired && !error)
    say(
      "warning",
      "This field was required, and is now optional. Send the form in Browse: the site may still insist on it.",
    );
}
