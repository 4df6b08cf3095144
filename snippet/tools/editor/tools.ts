import type { WrittenAction } from "../../../src/core/editor.ts";
import { element } from "../panel.ts";
import { form, labelled, select } from "./controls.ts";
import { selectorFor } from "./selector.ts";

/** What a tool works on, and can do. */
export interface Bench {
  target: Element;
  selector: string;
  add(...actions: WrittenAction[]): void;
  addGoal(name: string): void;
  editText(): void;
  /** Hands the selector of the next element that is clicked to `then`. */
  pickAnother(then: (selector: string) => void): void;
}

/** A tool acts at once, or returns a form. */
type Tool = [label: string, open: (bench: Bench) => unknown, fits?: (target: Element) => unknown];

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

function image({ target, selector, add }: Bench) {
  const [source, alt] = [
    input(target.getAttribute("src") ?? "", { required: true }),
    input(target.getAttribute("alt") ?? ""),
  ];
  const picture = target.closest("picture");
  // Either of these would win over the new address.
  const rivals = [
    ...(target.hasAttribute("srcset") ? [selector] : []),
    ...(picture ? [`${selectorFor(picture)} > source`] : []),
  ];
  const apply = () =>
    add(
      setAttr(selector, "src", source.value),
      ...rivals.map((rival) => setAttr(rival, "srcset", null)),
      ...(alt.value === (target.getAttribute("alt") ?? "") ? [] : [setAttr(selector, "alt", alt.value)]),
    );
  return form("Apply", apply, labelled("Image address", source), labelled("Description", alt));
}

function link({ target, selector, add }: Bench) {
  const anchor = target.closest("a") as Element;
  const address = input(anchor.getAttribute("href") ?? "", { required: true });
  return form(
    "Apply",
    () => add(setAttr(anchor === target ? selector : selectorFor(anchor), "href", address.value)),
    labelled("Link address", address),
  );
}

function style({ target, selector, add }: Bench) {
  const computed = getComputedStyle(target);
  const fields = Object.entries(STYLES).map(([name, label]) => ({
    name,
    label,
    field: input("", { placeholder: computed.getPropertyValue(name) }),
  }));
  const more = input("", { placeholder: "margin-top: 8px; opacity: 0.9" });
  const apply = () => {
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

function classes({ target, selector, add }: Bench) {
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

function insert({ selector, add }: Bench) {
  const [html, position] = [
    element("textarea", { required: true, rows: 4, placeholder: "<p>Free returns for 30 days</p>" }),
    select(POSITIONS),
  ];
  return form(
    "Apply",
    () => add({ module: "wa-insert", selector, html: html.value, position: position.value }),
    labelled("Text or HTML", html),
    labelled("Where", position),
  );
}

function move({ selector, add, pickAnother }: Bench) {
  const position = select(POSITIONS);
  pickAnother((target) => add({ module: "wa-move", selector, target, position: position.value }));
  return element(
    "div",
    { className: "form" },
    labelled("Where", position),
    element("p", {}, "Now click the element to move it to."),
  );
}

function goal({ target, addGoal }: Bench) {
  const name = input(
    `Clicked ${target.textContent?.trim().replace(/\s+/g, " ").slice(0, 40) || target.localName}`,
    { required: true },
  );
  return form("Add goal", () => addGoal(name.value), labelled("Goal name", name));
}

export const TOOLS: Tool[] = [
  ["Edit text", ({ editText }) => editText(), (target) => target.textContent?.trim()],
  ["Image", image, (target) => target.localName === "img"],
  ["Link", link, (target) => target.closest("a")],
  ["Style", style],
  ["Classes", classes],
  [
    "Hide",
    ({ selector, add }) => add({ module: "wa-hide", selector }),
    (target) => target.getClientRects().length,
  ],
  [
    "Show",
    ({ selector, add }) => add({ module: "wa-show", selector }),
    (target) => !target.getClientRects().length,
  ],
  ["Insert", insert],
  ["Move", move],
  ["Make it a goal", goal],
];
