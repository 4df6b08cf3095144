import { Link, TextCursorInput } from "lucide";
import { add } from "../changes/change.ts";
import { toLinkAddress } from "../changes/link-address.ts";
import { isRendered } from "../page/hit.ts";
import { labelOf } from "../page/labels.ts";
import { select, selection, selectorsOf } from "../session/selection.ts";
import { startTyping } from "../text/typing.ts";
import { Button } from "../ui/button.tsx";
import { Field, Section } from "../ui/fields.tsx";

export interface SectionProps {
  element: Element;
  /** Changes when the draft is applied, so that the section reads the element again. */
  version: number;
}

const BUTTON_TYPES = /^(submit|button|reset)$/;
const TAKES_PLACEHOLDER =
  "textarea, input:is(:not([type]), [type=text], [type=email], [type=tel], [type=url], [type=search], [type=password], [type=number])";

const setAttribute = (name: string, value: string, more = {}) =>
  add({ module: "wa-set-attr", name, value, ...more });

export function LinkSection({ element }: SectionProps) {
  const link = element.closest("a");
  if (!link) return null;
  function change(typed: string) {
    const href = typed.trim() && toLinkAddress(typed);
    if (!href || !link) return;
    if (link === element) return setAttribute("href", href);
    const { own, alike = own } = selectorsOf(link);
    const isOne = selection.peek()?.selector === selection.peek()?.own;
    setAttribute("href", href, { selector: isOne ? own : alike, label: labelOf(link) });
  }
  return (
    <Section title="Link" icon={Link} open>
      <Field label="Link address" value={link.getAttribute("href") ?? ""} onChange={change} />
    </Section>
  );
}

/** The words on and around a form's field. */
export function FieldSection({ element }: SectionProps) {
  if (!element.matches("input, textarea, select")) return null;
  const type = element.getAttribute("type")?.toLowerCase() ?? "";
  const label = [...((element as HTMLInputElement).labels ?? [])].find(isRendered);
  // The type in the selector is what lets the dashboard tell a button's label from a value that a form sends.
  const asButton = () => ({
    selector: `${selection.peek()?.selector.replace(/\[type="\w+"]$/, "")}[type="${type}"]`,
  });
  function editLabel() {
    select(label as Element);
    startTyping();
  }
  return (
    <Section title="Field" icon={TextCursorInput} open main>
      {BUTTON_TYPES.test(type) && (
        <Field
          label="Text on the button"
          value={element.getAttribute("value") ?? ""}
          onChange={(value) => setAttribute("value", value, asButton())}
        />
      )}
      {element.matches(TAKES_PLACEHOLDER) && (
        <Field
          label="Placeholder"
          value={element.getAttribute("placeholder") ?? ""}
          onChange={(value) => setAttribute("placeholder", value)}
        />
      )}
      {label && <Button onClick={editLabel}>Edit its label</Button>}
    </Section>
  );
}
