import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { ADDED } from "../../../../src/core/added.ts";
import { shorten } from "../../../../src/core/describe-action.ts";
import { kindOf, textOf } from "../page/labels.ts";
import { ask } from "../session/requests.ts";
import { marked, selection, selectorsOf } from "../session/selection.ts";
import { page, say } from "../session/state.ts";
import { useAutofocus } from "../ui/autofocus.ts";
import { Field, Form } from "../ui/fields.tsx";
import type { FormProps } from "./placing-forms.tsx";
import { Which } from "./scope.tsx";

const CLICKABLE = "a, button, [role=button], summary";

export function GoalForm({ element, onDone }: FormProps) {
  const target = element.closest(CLICKABLE) ?? element;
  const { own, alike } = useMemo(() => selectorsOf(target), [target]);
  const [selector, setSelector] = useState(() => {
    const selected = selection.peek();
    if (selected && selected.selector !== selected.own)
      return target === element ? selected.selector : (alike ?? own);
    // Six buttons that all say "Add to cart" are one goal. Six links of a menu are not.
    const areSame =
      alike &&
      page
        .peek()
        .matchesOf(alike)
        .every((other) => textOf(other) === textOf(target));
    return areSame && textOf(target) ? alike : own;
  });
  const ref = useAutofocus<HTMLDivElement>();
  const found = page.value.matchesOf(selector);
  useLayoutEffect(() => {
    marked.value = found;
    return () => {
      marked.value = undefined;
    };
  }, [selector]);

  async function addGoal({ name = "" }) {
    const { error } = await ask(({ goals }) => ({
      type: "goals",
      goals: [...goals.filter((goal) => goal.selector !== selector), { name, selector }],
    }));
    if (error) return;
    onDone();
    say("info", `“${name}” is a goal of this test.`);
  }
  return (
    <div class="card" ref={ref}>
      <Form onSubmit={addGoal}>
        <Field
          label="Goal name"
          name="name"
          value={`Clicked ${shorten(textOf(target), 40) || kindOf(target).toLowerCase()}`}
        />
        <Which own={own} alike={alike} selector={selector} onChange={setSelector} />
        <small>
          {found.length === 1
            ? "A click on the outlined element counts."
            : `A click on any of the ${found.length} outlined elements counts.`}
        </small>
        {target.closest(`[${ADDED}]`) && (
          <p class="notice warning">
            Only this variation has this element, so the others can never reach the goal. It cannot decide the
            test fairly.
          </p>
        )}
        <button type="submit" class="primary">
          Add goal
        </button>
      </Form>
    </div>
  );
}
