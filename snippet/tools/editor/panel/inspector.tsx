import { ArrowDown, ArrowUp, CopyPlus, Eye, EyeOff, Move, SquarePlus, Target, Type } from "lucide";
import { useState } from "preact/hooks";
import type { EditorState } from "../../../../src/core/editor.ts";
import { neighbourOf, nudge } from "../changes/arrange.ts";
import { duplicate } from "../changes/insert.ts";
import { toggleShown } from "../changes/visibility.ts";
import { isRendered } from "../page/hit.ts";
import type { Selection } from "../session/selection.ts";
import { applied } from "../session/state.ts";
import { hasText, startTyping } from "../text/typing.ts";
import { Button } from "../ui/button.tsx";
import { Advanced } from "./advanced.tsx";
import { FieldSection, LinkSection } from "./attribute-sections.tsx";
import { GoalForm } from "./goal-form.tsx";
import { ImageSection } from "./image-section.tsx";
import { InsertForm, MoveForm } from "./placing-forms.tsx";
import { Scope } from "./scope.tsx";
import { StyleSections } from "./style/style-sections.tsx";
import { Trail } from "./trail.tsx";

const FORMS = { insert: InsertForm, move: MoveForm, goal: GoalForm };

/** The part of the panel about the selected element. */
export function Inspector({ current, selected }: { current: EditorState; selected: Selection }) {
  // What follows reads the element as the draft has left it.
  const version = applied.value;
  const { element } = selected;
  const [open, setOpen] = useState<keyof typeof FORMS>();
  const OpenForm = open && FORMS[open];
  const opening = (name: keyof typeof FORMS) => ({
    pressed: open === name,
    onClick: () => setOpen(open === name ? undefined : name),
  });
  const isPage = element.localName === "body";
  const isShown = isRendered(element);

  return (
    <section aria-label="Selected element">
      <div class="stack padded">
        <Trail {...selected} version={version} />
        <Scope current={current} selected={selected} />
        <div class="actions">
          <Button icon={Type} keys="Enter" disabled={!hasText(element)} onClick={() => startTyping()}>
            Edit text
          </Button>
          <Button
            icon={isShown ? EyeOff : Eye}
            keys="Delete"
            disabled={isPage}
            onClick={() => toggleShown(element)}
          >
            {isShown ? "Hide" : "Show"}
          </Button>
          <Button
            icon={CopyPlus}
            keys="Ctrl+D"
            disabled={isPage || !isShown}
            onClick={() => duplicate(element)}
          >
            Duplicate
          </Button>
          <Button icon={SquarePlus} {...opening("insert")}>
            Insert
          </Button>
          <Button
            icon={ArrowUp}
            keys="Alt+↑"
            disabled={!neighbourOf(element, -1) || !isShown}
            onClick={() => nudge(-1)}
          >
            Move up
          </Button>
          <Button
            icon={ArrowDown}
            keys="Alt+↓"
            disabled={!neighbourOf(element, 1) || !isShown}
            onClick={() => nudge(1)}
          >
            Move down
          </Button>
          <Button icon={Move} disabled={isPage} {...opening("move")}>
            Move to…
          </Button>
          <Button icon={Target} label="Make it a goal" {...opening("goal")}>
            Goal
          </Button>
        </div>
        {OpenForm && <OpenForm element={element} onDone={() => setOpen(undefined)} />}
      </div>
      <FieldSection element={element} version={version} />
      <ImageSection selected={selected} version={version} />
      <LinkSection element={element} version={version} />
      <StyleSections element={element} version={version} />
      <Advanced selected={selected} version={version} />
    </section>
  );
}
