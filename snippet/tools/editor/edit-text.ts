import { element } from "../panel.ts";

const COPIED_STYLES = [
  "font-family",
  "font-size",
  "font-weight",
  "font-style",
  "line-height",
  "letter-spacing",
  "text-align",
  "text-transform",
  "color",
  "padding",
];

/**
 * Lets someone type over an element. A text area lies on top of it, in the same font. With `contenteditable` the
 * browser would replace the page's own text nodes, which its framework still expects to find.
 */
export function editText(target: Element, layer: Element, onDone: (text: string) => void) {
  const computed = getComputedStyle(target);
  // biome-ignore lint/performance/useDomNodeTextContent: it must leave out hidden text, and see line breaks
  const rendered = (target as HTMLElement).innerText;
  const shown = (computed.textTransform === "none" && rendered) || target.textContent;
  const before = (shown ?? "").replace(/\s+/g, " ").trim();
  const field = element("textarea", { className: "in-place", value: before, ariaLabel: "Text" });
  for (const name of COPIED_STYLES) field.style.setProperty(name, computed.getPropertyValue(name));
  const place = () => {
    const { left, top, width, height } = target.getBoundingClientRect();
    Object.assign(field.style, {
      left: `${left}px`,
      top: `${top}px`,
      width: `${Math.max(width + 2, 120)}px`,
      height: `${height}px`,
    });
    field.style.height = `${field.scrollHeight}px`;
  };
  // An animation hides the element's own text without a change to the DOM, which the page might answer.
  const hiding = target.animate({ color: ["transparent", "transparent"] }, { duration: 1e9 });

  let isOpen = true;
  const finish = (keep = true) => {
    if (!isOpen) return;
    isOpen = false;
    removeEventListener("scroll", place, true);
    hiding.cancel();
    field.remove();
    if (keep && field.value !== before) onDone(field.value);
  };
  field.oninput = place;
  field.onblur = () => finish();
  field.onkeydown = (event) => {
    if ((event.key !== "Enter" && event.key !== "Escape") || event.isComposing) return;
    event.preventDefault();
    event.stopPropagation();
    finish(event.key === "Enter");
  };
  addEventListener("scroll", place, true);
  layer.append(field);
  place();
  field.focus();
  field.select();
  return finish;
}
