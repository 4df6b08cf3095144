import { Copy, Plus, TextCursorInput } from "lucide";
import { useState } from "preact/hooks";
import type { EditorState } from "../../../../src/core/editor.ts";
import { ask } from "../session/requests.ts";
import { showsOriginal } from "../session/state.ts";
import { useAutofocus } from "../ui/autofocus.ts";
import { Button } from "../ui/button.tsx";
import { Field, Form, Select } from "../ui/fields.tsx";

function Rename({ name, onDone }: { name: string; onDone(): void }) {
  function rename(fields: Record<string, string>) {
    if (fields.name !== name) ask({ type: "rename-choice", name: fields.name ?? "" });
    onDone();
  }
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it hears the keys of the field in it
    <div ref={useAutofocus<HTMLDivElement>()} onKeyDown={({ key }) => key === "Escape" && onDone()}>
      <Form onSubmit={rename}>
        <div class="row">
          <Field bare label="Name of the variation" name="name" value={name} />
          <button type="submit">Rename</button>
        </div>
      </Form>
    </div>
  );
}

export function Variations({ current: { choices, choice } }: { current: EditorState }) {
  const [isRenaming, setRenaming] = useState(false);
  const index = choices.findIndex(({ code }) => code === choice);
  function turnTo(request: Parameters<typeof ask>[0]) {
    showsOriginal.value = false;
    ask(request);
  }
  return (
    <>
      {isRenaming && (
        <Rename key={choice} name={choices[index]?.name ?? ""} onDone={() => setRenaming(false)} />
      )}
      <div class="row" hidden={isRenaming}>
        <span class="letter" style={{ background: `var(--series-${index % 6})` }} aria-hidden="true">
          {choice.slice(0, 2)}
        </span>
        <Select
          bare
          label="Variation"
          value={choice}
          options={choices.map(({ code, name }, own) => [
            code,
            `${code}: ${name ?? code}${own === 0 ? " (control)" : ""}`,
          ])}
          onChange={(next) => turnTo({ type: "choose", choice: next })}
        />
        <div class="row tight">
          <Button icon={TextCursorInput} label="Rename this variation" onClick={() => setRenaming(true)} />
          <Button
            icon={Copy}
            label="Copy this variation"
            onClick={() => turnTo({ type: "add-choice", copyOf: choice })}
          />
          <Button icon={Plus} label="Add a variation" onClick={() => turnTo({ type: "add-choice" })} />
        </div>
      </div>
    </>
  );
}
