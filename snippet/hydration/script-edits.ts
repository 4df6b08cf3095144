import { watch } from "../page/watch.ts";
import type { Run } from "../types.ts";
import { expectHydration, maskElement, maskStructure } from "./mask.ts";
import { noteReplaced } from "./own-values.ts";

/** Remembers what one edit replaced: an attribute, a text, or the links from node to node. */
const noteEdit = (record: MutationRecord) => {
  const target = record.target as Element;
  const name = record.attributeName;
  if (record.type !== "childList") {
    return noteReplaced(
      target,
      name ?? "",
      record.oldValue,
      name ? target.getAttribute(name) : target.nodeValue,
    );
  }
  let previous = record.previousSibling;
  for (const next of [...record.removedNodes, record.nextSibling]) {
    if (previous) noteReplaced(previous, "nextSibling", next, previous.nextSibling);
    else noteReplaced(target, "firstChild", next, target.firstChild);
    previous = next;
  }
};

/** Runs a variation's code, and masks the edits that it has made by the time it returns. */
export const maskEdits = (run: Run, element: Element, edit: () => void) => {
  expectHydration();
  if (!maskElement(element)) return edit();
  const observer = new MutationObserver(() => {});
  observer.observe(document, {
    subtree: true,
    childList: true,
    attributeOldValue: true,
    characterDataOldValue: true,
  });
  edit();
  // Backwards, so that the earliest of several edits has the last word on what the page had.
  const records = observer.takeRecords().reverse();
  observer.disconnect();
  records.forEach(noteEdit);
  // Watchers scan again when the page stops being settled.
  watch(run, ["html"], () => {
    if (!maskElement(element)) return;
    for (const record of records) maskStructure(record.target);
  });
};
