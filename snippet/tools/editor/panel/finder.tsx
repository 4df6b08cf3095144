import { MousePointerClick } from "lucide";
import { useState } from "preact/hooks";
import { HOST_NAME, isRendered, pickable } from "../page/hit.ts";
import { collapse, labelOf, ownText } from "../page/labels.ts";
import type { SitePage } from "../page/site-page.ts";
import { page } from "../session/state.ts";
import { Field, Form } from "../ui/fields.tsx";
import { Icon } from "../ui/icon.tsx";
import { ElementButton } from "./element-button.tsx";

const MAX_FOUND = 12;
const NAMING = ["alt", "placeholder", "aria-label", "title", "value"];

const allIn = (root: ParentNode): Element[] =>
  [...root.querySelectorAll("*")].flatMap((element) =>
    element.shadowRoot && element.localName !== HOST_NAME ? [element, ...allIn(element.shadowRoot)] : element,
  );

function search(site: SitePage, typed: string) {
  const wanted = collapse(typed).toLowerCase();
  if (!wanted) return [];
  const wordsOf = (element: Element) =>
    [
      ownText(element),
      element.localName === "img" ? "image" : "",
      ...NAMING.map((name) => element.getAttribute(name) ?? ""),
    ].join("\n");
  const found = allIn(site.window.document.body).filter(
    (element) => wordsOf(element).toLowerCase().includes(wanted) && isRendered(element),
  );
  return [...new Set(found.map((element) => pickable(element, site)))].slice(0, MAX_FOUND);
}

/** Picks an element without a pointer. */
export function Search() {
  const [typed, setTyped] = useState("");
  const [list, setList] = useState<HTMLElement | null>(null);
  const found = search(page.value, typed);
  return (
    <Form onSubmit={() => list?.querySelector("button")?.click()}>
      <Field
        bare
        label="Find on the page"
        name="find"
        placeholder="Or find it by its words"
        value=""
        onInput={setTyped}
      />
      <ul ref={setList} class="found" aria-label="Found" hidden={!found.length}>
        {found.map((element, index) => (
          <li key={index}>
            <ElementButton of={element} kind="quiet">
              <span>{labelOf(element)}</span>
            </ElementButton>
          </li>
        ))}
      </ul>
      {typed.trim() && !found.length && <p class="muted">Nothing on screen has those words.</p>}
    </Form>
  );
}

export const Finder = () => (
  <div class="stack padded">
    <div class="empty">
      <Icon of={MousePointerClick} />
      <strong>Click anything on the page</strong>
      <p>Double-click text to type over it. Drag to reorder. Drop a file on an image to replace it.</p>
    </div>
    <Search />
  </div>
);
