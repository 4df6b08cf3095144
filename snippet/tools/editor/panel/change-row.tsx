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
import { useState } from "preact/hooks";
import { addedBy } from "../../../../src/core/added.ts";
import { actionInWords, describeAction } from "../../../../src/core/describe-action.ts";
import type { EditedPage, WrittenAction } from "../../../../src/core/editor.ts";
import { changeActions } from "../changes/change.ts";
import { elementsOf, holdsHere, troubleWith } from "../changes/on-page.ts";
import { withoutAction } from "../changes/with-action.ts";
import { isRendered } from "../page/hit.ts";
import { chosenPage, hovered, reveal, select, widths } from "../session/selection.ts";
import { isBrowsing, page, say, showsOriginal } from "../session/state.ts";
import { startTyping } from "../text/typing.ts";
import { Button } from "../ui/button.tsx";
import { Icon } from "../ui/icon.tsx";
import { Options } from "./change-options.tsx";
import { outlining } from "./element-button.tsx";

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
