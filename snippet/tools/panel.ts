import THEME from "../../src/core/theme.css";
import CONTROLS from "./controls.css";

// For our own user interface on other people's pages. No HTML is parsed, so text stays text under any CSP.

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const RESET = `:host { all: initial !important } :host::backdrop { display: none !important }`;

/** An element whose shadow root has our look, and none of the page's. */
export function createHost(name: string, css: string, view: typeof window = window) {
  const host = view.document.createElement(name);
  const root = host.attachShadow({ mode: "open" });
  const sheet = new view.CSSStyleSheet();
  sheet.replaceSync(RESET + THEME + CONTROLS + css);
  root.adoptedStyleSheets = [sheet];
  return { host, root };
}

/** Mounts content beside the body, so that no framework or selector of the page meets it. */
export function mountPanel(name: string, css: string, ...content: Node[]): HTMLElement {
  const { host, root } = createHost(name, css);
  root.append(...content);
  // The page's keyboard shortcuts must not fire while someone uses the panel.
  for (const type of ["keydown", "keyup", "click"])
    host.addEventListener(type, (event) => event.stopPropagation());
  const mount = () => document.documentElement.append(host);
  if (document.readyState === "loading") addEventListener("DOMContentLoaded", mount);
  else mount();
  return host;
}
