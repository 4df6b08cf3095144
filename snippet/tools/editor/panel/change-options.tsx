import { useMemo } from "preact/hooks";
import type { WrittenAction } from "../../../../src/core/editor.ts";
import { WIDTH_NAMES, type Width } from "../../../../src/core/widths.ts";
import { withOthers } from "../changes/change.ts";
import { elementsOf } from "../changes/on-page.ts";
import { selectorsOf } from "../session/selection.ts";
import { page } from "../session/state.ts";
import { Button, Segments } from "../ui/button.tsx";
import { Field } from "../ui/fields.tsx";
import { capitalised, Which } from "./scope.tsx";
import { SelectorField } from "./selector-field.tsx";

interface OptionsProps {
  action: WrittenAction;
  update(fields: Partial<WrittenAction>): unknown;
}

/** Which elements and widths one change is for. */
export function Options({ action, update }: OptionsProps) {
  const selector = action.selector as string;
  const selectors = useMemo(() => {
    const [first] = /^wa-(move|insert)$/.test(action.module) ? [] : elementsOf(action);
    return first && selectorsOf(first);
  }, []);
  const own = action.widths ?? WIDTH_NAMES;
  function toggle(name: Width) {
    const next = WIDTH_NAMES.filter((other) => own.includes(other) !== (other === name));
    if (next.length) update({ widths: next.length < WIDTH_NAMES.length ? next : undefined });
  }
  const name = (action.label as string | undefined)?.replace(/ and \d+ like it$/, "");
  const aimAt = (next: string) =>
    update({ selector: next, label: name && withOthers(name, page.peek().matchesOf(next).length) });
  return (
    <div class="card stack">
      {selectors && <Which {...selectors} selector={selector} onChange={aimAt} />}
      <Segments label="At these widths">
        {WIDTH_NAMES.map((width) => (
          <Button key={width} pressed={own.includes(width)} onClick={() => toggle(width)}>
            {capitalised(width)}
          </Button>
        ))}
      </Segments>
      <details>
        <summary>Advanced</summary>
        <div class="stack">
          <SelectorField value={selector} onChange={aimAt} />
          {typeof action.html === "string" && (
            <Field code label="HTML" rows={5} value={action.html} onChange={(html) => update({ html })} />
          )}
        </div>
      </details>
    </div>
  );
}
