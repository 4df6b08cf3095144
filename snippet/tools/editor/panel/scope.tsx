import { type EditorState, NEW_PAGE } from "../../../../src/core/editor.ts";
import { WIDTH_NAMES, WIDTHS } from "../../../../src/core/widths.ts";
import { pageFor } from "../changes/change.ts";
import { chosenPage, type Selection, setSelector, widths } from "../session/selection.ts";
import { page, view } from "../session/state.ts";
import { Button, Segments } from "../ui/button.tsx";
import { Select } from "../ui/fields.tsx";
import { outlining } from "./element-button.tsx";

export const capitalised = (word: string) => word.charAt(0).toUpperCase() + word.slice(1);

interface WhichProps extends Pick<Selection, "own" | "alike" | "selector"> {
  onChange(selector: string): unknown;
}

/** "This one", or all like it. */
export function Which({ own, alike, selector, onChange }: WhichProps) {
  const all = alike ? page.value.matchesOf(alike) : [];
  if (!alike || all.length < 2) return null;
  return (
    <Segments label="Which elements">
      <Button pressed={selector === own} onClick={() => onChange(own)}>
        This one
      </Button>
      <button
        type="button"
        aria-pressed={selector === alike}
        onClick={() => onChange(alike)}
        {...outlining(() => all)}
      >
        All {all.length} like this
      </button>
    </Segments>
  );
}

/** Only the width on screen is offered, as a change for another would not show. */
function Widths() {
  const { innerWidth } = page.value.window;
  const shown =
    view.value === "desktop"
      ? (WIDTH_NAMES.findLast((name) => innerWidth >= WIDTHS[name]) ?? "phone")
      : view.value;
  const set = (next: typeof widths.value) => () => {
    widths.value = next;
  };
  const chosen = widths.value ?? [shown];
  return (
    <Segments label="Which widths">
      <Button pressed={!widths.value} onClick={set(undefined)}>
        All widths
      </Button>
      <Button pressed={!!widths.value} onClick={set(chosen)}>
        {capitalised(chosen.join(" and "))} only
      </Button>
    </Segments>
  );
}

function Pages({ current }: { current: EditorState }) {
  const options = current.pages.flatMap(({ isHere, name }, index) =>
    isHere ? [[`${index}`, name] as const] : [],
  );
  if (!current.pages.some(({ isExact }) => isExact)) options.unshift([`${NEW_PAGE}`, `Only ${current.here}`]);
  const index = pageFor(current);
  const choose = (value: string) => {
    chosenPage.value = Number(value);
  };
  return (
    <>
      {options.length > 1 && (
        <Select label="On which pages" value={`${index}`} options={options} onChange={choose} />
      )}
      {index === NEW_PAGE && <small>Your first change adds {current.here} to the test.</small>}
    </>
  );
}

/** What the next change applies to. */
export const Scope = ({ current, selected }: { current: EditorState; selected: Selection }) => (
  <div class="stack scope">
    <Which {...selected} onChange={setSelector} />
    <Widths />
    <Pages current={current} />
  </div>
);
