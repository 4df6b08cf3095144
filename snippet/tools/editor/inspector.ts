import type { Draft, WrittenAction } from "../../../src/core/editor.ts";
import { madeAt } from "../../actions/build.ts";
import { element } from "../panel.ts";
import { withAction } from "./changes.ts";
import { button, labelled } from "./controls.ts";
import { editText } from "./edit-text.ts";
import { withoutPreview } from "./preview.ts";
import { matchesOf, selectorFor } from "./selectors/index.ts";
import { hasText, TOOLS, type ToolContext } from "./tools.ts";

export interface Editing {
  actions(): WrittenAction[];
  goals(): Draft["goals"];
  change(edit: { actions?: WrittenAction[]; goals?: Draft["goals"] }): void;
  /** Where a field can lie over the page. */
  layer: Element;
}

export const countOf = (selector: string) => {
  const { length } = matchesOf(selector);
  return `${length || "No"} ${length === 1 ? "match" : "matches"}`;
};

/** The part of the panel about the selected element. */
export function createInspector({ actions, goals, change, layer }: Editing) {
  const root = element("section", { ariaLabel: "Selected element" });
  let selected: Element[] = [];
  let onNextPick: ((selector: string) => void) | undefined;
  let finishText: (() => void) | undefined;
  let current: ToolContext | undefined;

  /** The control's page is the one that all variations and goals share, so a selector for it is preferred. */
  function selectorOf(target: Element) {
    const isOnly = (selector = "") => matchesOf(selector).length === 1 && matchesOf(selector)[0] === target;
    const known = actions()
      .map(({ selector }) => selector)
      .find(isOnly);
    if (known !== undefined) return known;
    const inControl = withoutPreview(() => selectorFor(target));
    return isOnly(inControl) ? inControl : selectorFor(target);
  }

  function clear(hint = "Click anything on the page to change it, or double-click text to type over it.") {
    finishText?.();
    selected = [];
    onNextPick = undefined;
    current = undefined;
    root.replaceChildren(element("p", { className: "hint" }, hint));
  }

  function contextFor(target: Element, selector: string): ToolContext {
    const context: ToolContext = {
      target,
      selector,
      add: (...added) => change({ actions: added.reduce(withAction, actions()) }),
      editText() {
        finishText = editText(target, layer, (text) =>
          context.add({ module: "wa-set-text", selector, text }),
        );
      },
      addGoal(name) {
        const clickable = target.closest("a, button, [role=button]") ?? target;
        const shared =
          clickable === target && selected.length > 1
            ? selector
            : withoutPreview(() => selectorFor(clickable));
        change({
          goals: [...goals().filter((other) => other.selector !== shared), { name, selector: shared }],
        });
      },
      pickAnother(then) {
        onNextPick = then;
      },
    };
    return context;
  }

  function show(target: Element, selector = selectorOf(target)) {
    const context = contextFor(target, selector);
    selected = matchesOf(selector);
    onNextPick = undefined;
    current = context;

    const options = element("div");
    const count = element("output", {}, countOf(selector));
    const field = element("input", { value: selector, spellcheck: false, className: "code" });
    field.oninput = () => {
      count.value = countOf(field.value);
    };
    field.onchange = () => {
      const [first] = matchesOf(field.value);
      // "change" fires while the input is losing the focus, and `show` must not replace it in the middle of that.
      if (first) setTimeout(() => show(first, field.value));
    };
    const tools = TOOLS.filter(({ fits }) => !fits || fits(target)).map(({ label, open }) =>
      button(label, () => {
        onNextPick = undefined;
        const opened = open(context);
        options.replaceChildren(...(opened instanceof Element ? [opened] : []));
        options.querySelector<HTMLElement>("input, textarea, select")?.focus();
      }),
    );
    const parent = target.parentElement;
    const outward =
      parent && target !== document.body
        ? [button("Select parent", () => show(parent), { className: "link" })]
        : [];
    root.replaceChildren(
      labelled("Selector", field),
      element("div", { className: "row spread" }, count, ...outward),
      element("div", { className: "row" }, ...tools),
      options,
    );
  }

  clear();
  return {
    root,
    clear,
    selected: () => selected,
    editText() {
      if (current && hasText(current.target)) current.editText();
    },
    /** After a change the tools may differ, and a form has done its work. */
    refresh() {
      if (current?.target.isConnected) show(current.target, current.selector);
      else clear();
    },
    pick(target: Element) {
      finishText?.();
      if (madeAt.has(target))
        return clear(
          "This is part of what you inserted. To change it, remove that insert below and add it again.",
        );
      if (!onNextPick) return show(target);
      if (!current?.target.contains(target)) onNextPick(selectorOf(target));
    },
  };
}
