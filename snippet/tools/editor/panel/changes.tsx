import { ListChecks, Target, Trash2 } from "lucide";
import { type ClickGoal, type EditorState, TESTED_PAGES } from "../../../../src/core/editor.ts";
import { ask } from "../session/requests.ts";
import { hovered, reveal } from "../session/selection.ts";
import { applied, page } from "../session/state.ts";
import { Button } from "../ui/button.tsx";
import { Icon } from "../ui/icon.tsx";
import { ChangeRow } from "./change-row.tsx";
import { outlining } from "./element-button.tsx";
import { countOf } from "./selector-field.tsx";

export const countChanges = ({ pages, goals }: EditorState) =>
  pages.reduce((sum, { actions }) => sum + actions.length, goals.length);

function GoalRow({ name, selector, page: only }: ClickGoal) {
  const found = () => page.peek().matchesOf(selector);
  const remove = () =>
    ask(({ goals }) => ({
      type: "goals",
      goals: goals.filter((goal) => goal.selector !== selector || goal.page !== only),
    }));
  function find() {
    hovered.value = found();
    if (hovered.value[0]) reveal(hovered.value[0]);
  }
  return (
    <li class="change">
      <button type="button" class="words" onClick={find} {...outlining(found)}>
        <Icon of={Target} />
        <span>
          <b>Goal:</b> {name}{" "}
          <small>
            On {only === TESTED_PAGES ? "the tested pages" : only ? new URL(only).pathname : "every page"}.{" "}
            {countOf(found().length)} here
          </small>
        </span>
      </button>
      <Button icon={Trash2} label={`Remove the goal ${name}`} onClick={remove} />
    </li>
  );
}

/** The variation's changes on every page, this one's first. */
export function Changes({ current }: { current: EditorState }) {
  const version = applied.value;
  if (!countChanges(current))
    return (
      <div class="empty">
        <Icon of={ListChecks} />
        <p>No changes yet. Click what you want to change.</p>
      </div>
    );
  const pages = [...current.pages.entries()].filter(([, { actions }]) => actions.length);
  const namesPages = pages.length > 1 || !pages[0]?.[1].isHere;
  return (
    <ul class="changes" aria-label="Changes">
      {pages
        .sort(([, a], [, b]) => Number(b.isHere) - Number(a.isHere))
        .flatMap(([index, edited]) =>
          edited.actions.map((action, own) => (
            <ChangeRow
              key={`${index} ${own} ${action.module}`}
              {...{ edited, index, own, version }}
              heading={namesPages && own === 0 ? `On ${edited.name}` : undefined}
            />
          )),
        )}
      {current.goals.map((goal) => (
        <GoalRow key={`${goal.selector} ${goal.page}`} {...goal} />
      ))}
    </ul>
  );
}
