import {
  Code,
  Eye,
  EyeOff,
  type IconNode,
  Image,
  Link,
  Move,
  Palette,
  Pencil,
  SlidersHorizontal,
  SquarePlus,
  Trash2,
  Type,
} from "lucide";
import { useMemo, useState } from "preact/hooks";
import { addedBy, addedSelector } from "../../../../src/core/added.ts";
import { actionInWords, describeAction } from "../../../../src/core/describe-action.ts";
import type { EditedPage, Prepared, WrittenAction } from "../../../../src/core/editor.ts";
import { mediaQueryFor, WIDTH_NAMES, type Width } from "../../../../src/core/widths.ts";
import { changeActions, withOthers } from "../changes/change.ts";
import { withoutAction } from "../changes/with-action.ts";
import { isRendered } from "../page/hit.ts";
import { chosenPage, hovered, reveal, select, selectorsOf, widths } from "../session/selection.ts";
import { isBrowsing, page, say, showsOriginal } from "../session/state.ts";
import { startTyping } from "../text/typing.ts";
import { Button, Segments } from "../ui/button.tsx";
import { Field } from "../ui/fields.tsx";
import { Icon } from "../ui/icon.tsx";
import { outlining } from "./element-button.tsx";
import { capitalised, Which } from "./scope.tsx";
import { SelectorField } from "./selector-field.tsx";

const ICONS: Record<string, IconNode> = {
  "wa-set-text": Type,
  "wa-edit-text": Type,
  "wa-set-image": Image,
  "wa-set-style": Palette,
  "wa-hide": EyeOff,
  "wa-show": Eye,
  "wa-insert": SquarePlus,
  "wa-move": Move,
};

const iconOf = ({ module, name }: WrittenAction) =>
  module === "wa-set-attr" ? (name === "href" ? Link : Type) : (ICONS[module] ?? Code);

/** An insert is found by what it added. */
function elementsOf({ selector, html }: WrittenAction) {
  const added = addedBy(html);
  const own = added ? addedSelector(added) : selector;
  return own ? page.peek().matchesOf(own) : [];
}

const holdsHere = ({ widths: own }: WrittenAction) =>
  !own || page.peek().window.matchMedia(mediaQueryFor(own)).matches;

/** Why a change does not show, if it does not. */
function troubleWith(action: WrittenAction, prepared: Prepared | undefined) {
  if (prepared?.error) return prepared.error;
  if (!prepared?.action) return "Shown in previews only";
  if (!action.selector || !holdsHere(action) || showsOriginal.peek()) return undefined;
  const found = elementsOf(action);
  if (!found.length) return "Not on this page now";
  if (prepared.edits && !found.some((element) => page.peek().isEdited(element)))
    return "The words that it changes are gone";
}

interface OptionsProps {
  action: WrittenAction;
  update(fields: Partial<WrittenAction>): unknown;
}

function Options({ action, update }: OptionsProps) {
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

interface Props {
  edited: EditedPage;
  /** Of the page, and of the action on it. */
  index: number;
  own: number;
  heading?: string;
  version: number;
}

export function ChangeRow({ edited, index, own, heading }: Props) {
  const action = edited.actions[own] as WrittenAction;
  const prepared = edited.prepared[own];
  const [showsOptions, showOptions] = useState(false);
  const [subject, change] = describeAction(action);
  const words = actionInWords(action);
  const trouble = edited.isHere ? troubleWith(action, prepared) : undefined;
  const isVisual = !!prepared?.action && !!action.selector;
  const found = () => (edited.isHere ? elementsOf(action) : []);

  function rewrite(make: (actions: WrittenAction[], same: WrittenAction) => WrittenAction[]) {
    const isSame = (other: WrittenAction) => JSON.stringify(other) === JSON.stringify(action);
    changeActions(
      (actions) => (actions.some(isSame) ? make(actions, actions.find(isSame) as WrittenAction) : actions),
      { page: index },
    );
  }

  /** Brings it into view, on whichever page it is. */
  function find() {
    if (!edited.isHere) return void (edited.url && page.peek().window.location.assign(edited.url));
    const all = found();
    const element = all.find(isRendered) ?? all[0];
    hovered.value = all;
    if (element && isRendered(element)) reveal(element);
    else if (!holdsHere(action)) say("info", "This change is for other widths. Switch the view to see it.");
    else if (element?.parentElement && action.module === "wa-hide") reveal(element.parentElement);
    else say("info", "This is not on screen now. Choose Browse, and open it first.");
    return element;
  }

  function edit() {
    isBrowsing.value = showsOriginal.value = false;
    const element = find();
    if (!element || !holdsHere(action)) return;
    hovered.value = [];
    select(element, addedBy(action.html) ? {} : { selector: action.selector });
    widths.value = action.widths;
    chosenPage.value = index;
    if (/-text$/.test(action.module)) startTyping();
  }

  return (
    <li class="change">
      {heading && <h3>{heading}</h3>}
      <button type="button" class="words" title="Find it on the page" onClick={find} {...outlining(found)}>
        <Icon of={iconOf(action)} />
        <span>
          <b>{change ? `${subject}:` : subject}</b> {change}{" "}
          {trouble && <small class="warning">{trouble}</small>}
        </span>
      </button>
      <div class="row tight">
        {isVisual && <Button icon={Pencil} label={`Edit: ${words}`} onClick={edit} />}
        {isVisual && (
          <Button
            icon={SlidersHorizontal}
            label={`Options: ${words}`}
            pressed={showsOptions}
            onClick={() => showOptions(!showsOptions)}
          />
        )}
        <Button icon={Trash2} label={`Remove: ${words}`} onClick={() => rewrite(withoutAction)} />
      </div>
      {showsOptions && (
        <Options
          action={action}
          update={(fields) =>
            rewrite((actions, same) =>
              actions.map((other) => (other === same ? { ...same, ...fields } : other)),
            )
          }
        />
      )}
    </li>
  );
}
