import { useLayoutEffect, useState } from "preact/hooks";
import { moveTo } from "../changes/arrange.ts";
import { loadImage, upload } from "../changes/images.ts";
import { imageHtml, insertAt } from "../changes/insert.ts";
import { picking } from "../session/selection.ts";
import { say } from "../session/state.ts";
import { useAutofocus } from "../ui/autofocus.ts";
import { Field, Form, Select } from "../ui/fields.tsx";
import { UploadButton } from "../ui/upload-button.tsx";
import { Search } from "./finder.tsx";

export interface FormProps {
  element: Element;
  onDone(): void;
}

const POSITIONS = [
  ["after", "After"],
  ["before", "Before"],
  ["prepend", "Inside, first"],
  ["append", "Inside, last"],
] as const;

/** What is put inside these never shows. */
const CHILDLESS = "img, input, textarea, select, svg, video, iframe, hr";

export function InsertForm({ element, onDone }: FormProps) {
  const offered =
    element.localName === "body"
      ? POSITIONS.slice(2)
      : POSITIONS.slice(0, element.matches(CHILDLESS) ? 2 : 4);
  const [position, setPosition] = useState<string>(offered[0]?.[0] ?? "after");
  async function insert(html = "") {
    if (html.trim() && !(await insertAt(element, position, html)).error) onDone();
  }
  async function insertImage(file: File) {
    const src = await upload(file);
    const image = src && (await loadImage(src));
    if (src && image) insert(imageHtml(src, image));
  }
  return (
    <div class="card" ref={useAutofocus<HTMLDivElement>()}>
      <Form onSubmit={({ html }) => insert(html)}>
        <Field label="Text or HTML" name="html" rows={3} value="" placeholder="Free returns for 30 days" />
        <Select label="Where" value={position} options={offered} onChange={setPosition} />
        <div class="row spread">
          <UploadButton label="An image" onFile={insertImage} />
          <button type="submit" class="primary">
            Apply
          </button>
        </div>
      </Form>
    </div>
  );
}

export function MoveForm({ element, onDone }: FormProps) {
  const [position, setPosition] = useState("after");
  useLayoutEffect(() => {
    picking.value = (target) => {
      const isInside = position === "prepend" || position === "append";
      if (element.contains(target) || target.matches(isInside ? CHILDLESS : "body"))
        return say("info", "It cannot go there. Click another element.");
      moveTo(element, target, position);
      onDone();
    };
    return () => {
      picking.value = undefined;
    };
  }, [position, element]);
  // Escape ends the picking.
  const isPicking = !!picking.value;
  useLayoutEffect(() => {
    if (!picking.peek()) onDone();
  }, [isPicking]);
  return (
    <div class="card stack" ref={useAutofocus<HTMLDivElement>()}>
      <Select label="Where" value={position} options={[...POSITIONS]} onChange={setPosition} />
      <p>Now click the element to move it to.</p>
      <Search />
    </div>
  );
}
