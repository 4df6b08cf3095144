import type { WrittenAction } from "../../../src/core/editor.ts";
import { element } from "../panel.ts";
import { form, labelled, select } from "./controls.ts";
import { selectorFor } from "./selectors/index.ts";

/** What a tool works on, and can do. */
export interface ToolContext {
  target: Element;
  selector: string;
  add(...actions: WrittenAction[]): void;
  addGoal(name: string): void;
  editText(): void;
  /** Hands the selector of the next element that is clicked to `then`. */
  pickAnother(then: (selector: string) => void): void;
}

interface Tool {
  label: string;
  /** Acts at once, or returns a form. */
  open(context: ToolContext): unknown;
  /** Whether it is offered for this element. Default: always. */
  fits?(target: Element): boolean;
}

const POSITIONS: [string, string][] = [
  ["after", "After"],
  ["before", "Before"],
  ["prepend", "Inside, first"],
  ["append", "Inside, last"],
];

const STYLES = {
  color: "Text colour",
  "background-color": "Background",
  "font-size": "Font size",
  "font-weight": "Font weight",
  padding: "Padding",
  "border-radius": "Corner radius",
};

const input = (value: string, more: Partial<HTMLInputElement> = {}) =>
  element("input", { value, spellcheck: false, ...more });

const setAttr = (selector: string, name: string, value: string | null) => ({
  module: "wa-set-attr",
  selector,
  name,
  value,
});

function image({ target, selector, add }: ToolContext) {
  const source = input(target.getAttribute("src") ?? "", { required: true });
  const alt = input(target.getAttribute("alt") ?? "");
  const picture = target.closest("picture");
  // Browsers prefer a `srcset`, on the image or on a <source> of its <picture>, to the new `src`.
  const withSrcset = [
    ...(target.hasAttribute("srcset") ? [selector] : []),
    ...(picture ? [`${selectorFor(picture)} > source`] : []),
  ];
  const apply = () =>
    add(
      setAttr(selector, "src", source.value),
      ...withSrcset.map((owner) => setAttr(owner, "srcset", null)),
      ...(alt.value === (target.getAttribute("alt") ?? "") ? [] : [setAttr(selector, "alt", alt.value)]),
    );
  return form("Apply", apply, labelled("Image address", source), labelled("Description", alt));
}

function link({ target, selector, add }: ToolContext) {
  const anchor = target.closest("a") as Element;
  const address = input(anchor.getAttribute("href") ?? "", { required: true });
  return form(
    "Apply",
    () => add(setAttr(anchor === target ? selector : selectorFor(anchor), "href", address.value)),
    labelled("Link address", address),
  );
}

function style({ target, selector, add }: ToolContext) {
  const computed = getComputedStyle(target);
  const fields = Object.entries(STYLES).map(([name, label]) => ({
    name,
    label,
    field: input("", { placeholder: computed.getPropertyValue(name) }),
  }));
  const more = input("", { placeholder: "margin-top: 8px; opacity: 0.9" });
  const apply = () => {
    // A semicolon inside parentheses, as in a data URL, does not end a declaration.
    const others = more.value
      .split(/;(?![^(]*\))/)
      .map((declaration) => /^\s*([\w-]+)\s*:(.*)/.exec(declaration)?.slice(1) ?? []);
    const written = [
      ...fields.map(({ name, field }) => [
        name,
        /^\d+$/.test(field.value) && name !== "font-weight" ? `${field.value}px` : field.value,
      ]),
      ...others,
    ];
    const declarations = written.flatMap(([name = "", value = ""]) =>
      value.trim() ? [[name, value.trim()] as const] : [],
    );
    const wrong = declarations.find(([name, value]) => !CSS.supports(name, value));
    more.setCustomValidity(wrong ? `Browsers do not understand "${wrong.join(": ")}".` : "");
    if (more.reportValidity() && declarations.length)
      add({ module: "wa-set-style", selector, style: Object.fromEntries(declarations) });
  };
  const grid = element(
    "div",
    { className: "pairs" },
    ...fields.map(({ label, field }) => labelled(label, field)),
  );
  return Object.assign(form("Apply", apply, grid, labelled("More CSS", more)), { noValidate: true });
}

function classes({ target, selector, add }: ToolContext) {
  const before = [...target.classList];
  const names = input(before.join(" "));
  const apply = () => {
    const after = names.value.split(/\s+/).filter(Boolean);
    add({
      module: "wa-set-class",
      selector,
      add: after.filter((name) => !before.includes(name)),
      remove: before.filter((name) => !after.includes(name)),
    });
  };
  return form("Apply", apply, labelled("Classes", names));
}

function insert({ selector, add }: ToolContext) {
  const html = element("textarea", {
    required: true,
    rows: 4,
    placeholder: "<p>Free returns for 30 days</p>",
  });
  const position = select(POSITIONS);
  return form(
    "Apply",
    () => add({ module: "wa-insert", selector, html: html.value, position: position.value }),
    labelled("Text or HTML", html),
    labelled("Where", position),
  );
}

function move({ selector, add, pickAnother }: ToolContext) {
  const position = select(POSITIONS);
  pickAnother((target) => add({ module: "wa-move", selector, target, position: position.value }));
  return element(
    "div",
    { className: "form" },
    labelled("Where", position),
    element("p", {}, "Now click the element to move it to."),
  );
}

function goal({ target, addGoal }: ToolContext) {
  const name = input(
    `Clicked ${target.textContent?.trim().replace(/\s+/g, " ").slice(0, 40) || target.localName}`,
    { required: true },
  );
  return form("Add goal", () => addGoal(name.value), labelled("Goal name", name));
}

export const hasText = (target: Element) => Boolean(target.textContent?.trim());

const isRendered = (target: Element) => target.getClientRects().length > 0;

export const TOOLS: Tool[] = [
  { label: "Edit text", open: ({ editText }) => editText(), fits: hasText },
  { label: "Image", open: image, fits: (target) => target.localName === "img" },
  { label: "Link", open: link, fits: (target) => target.closest("a") !== null },
  { label: "Style", open: style },
  { label: "Classes", open: classes },
  { label: "Hide", open: ({ selector, add }) => add({ module: "wa-hide", selector }), fits: isRendered },
  {
    label: "Show",
    open: ({ selector, add }) => add({ module: "wa-show", selector }),
    fits: (target) => !isRendered(target),
  },
  { label: "Insert", open: insert },
  { label: "Move", open: move },
  { label: "Make it a goal", open: goal },
];
