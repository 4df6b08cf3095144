import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { ADDED } from "../../../../src/core/added.ts";
import { shorten } from "../../../../src/core/describe-action.ts";
import { TESTED_PAGES } from "../../../../src/core/editor.ts";
import { kindOf, textOf } from "../page/labels.ts";
import { ask } from "../session/requests.ts";
import { marked, selection, selectorsOf } from "../session/selection.ts";
import { page, pageUrl, say, state } from "../session/state.ts";
import { useAutofocus } from "../ui/autofocus.ts";
import { Button, Segments } from "../ui/button.tsx";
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
  const [isEverywhere, setEverywhere] = useState(false);
  const isTested = state.value?.pages.some(({ isHere }) => isHere);
  const ref = useAutofocus<HTMLDivElement>();
  const found = page.value.matchesOf(selector);
  useLayoutEffect(() => {
    marked.value = found;
    return () => {
      marked.value = undefined;
    };
  }, [selector]);

  async function addGoal({ name = "" }) {
    const goal = { name, selector, page: isEverywhere ? undefined : isTested ? TESTED_PAGES : pageUrl() };
    const { error } = await ask(({ goals }) => ({
      type: "goals",
      goals: [...goals.filter((other) => other.selector !== selector || other.page !== goal.page), goal],
    }));
    if (error) return;
    onDone();
    say("info", `“${name}” is a goal of this test.`);
  }
  if (target.closest(`[${ADDED}]`))
    return (
      <p class="notice warning">
        Only this variation has this element, so it would always win. Choose one that the original has too.
      </p>
    );
  return (
    <div class="card" ref={ref}>
      <Form onSubmit={addGoal}>
        <Field
          label="Goal name"
          name="name"
          value={`Clicked ${shorten(textOf(target), 40) || kindOf(target).toLowerCase()}`}
        />
        <Which own={own} alike={alike} selector={selector} onChange={setSelector} />
        <Segments label="On which pages it counts">
          <Button pressed={!isEverywhere} onClick={() => setEverywhere(false)}>
            {isTested ? "Tested pages" : "This page"}
          </Button>
          <Button pressed={isEverywhere} onClick={() => setEverywhere(true)}>
            Every page
          </Button>
        </Segments>
        <small>
          {found.length === 1
            ? "A click on the outlined element counts."
            : `A click on any of the ${found.length} outlined elements counts.`}
          {isEverywhere && " So does one on whatever has the same selector on another page."}
        </small>
        <button type="submit" class="primary">
          Add goal
        </button>
      </Form>
    </div>
  );
}
