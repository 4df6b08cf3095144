import { actionInWords } from "../../core/describe-action.ts";
import { ACTION_NAMES, type WrittenAction } from "../../core/editor.ts";
import { CodeField } from "../ui/code-field.tsx";
import { Checkbox, SelectField, TextField } from "../ui/fields.tsx";
import { JsonField } from "../ui/json-field.tsx";
import { useCanEdit } from "../workspace-context.ts";
import type { ActionFile } from "./model.ts";

type Module = ActionFile["module"];
type FieldsOf<Name extends Module> = Omit<Extract<ActionFile, { module: Name }>, "module">;
type FieldName = { [Name in Module]: keyof FieldsOf<Name> }[Module];

/** Each action's fields, with the values that a new one starts from. */
const FIELDS: { [Name in Module]: FieldsOf<Name> } = {
  "wa-set-text": { selector: "", text: "" },
  "wa-edit-text": { selector: "", edits: [{ find: "", text: "" }] },
  "wa-set-image": { selector: "", src: "" },
  "wa-set-html": { selector: "", html: "" },
  "wa-set-attr": { selector: "", name: "", value: "" },
  "wa-set-class": { selector: "", add: "", remove: "" },
  "wa-set-style": { selector: "", style: {} },
  "wa-hide": { selector: "" },
  "wa-show": { selector: "" },
  "wa-insert": { selector: "", position: "after", html: "" },
  "wa-move": { selector: "", position: "after", target: "" },
  "wa-css": { css: "" },
  "wa-redirect": { url: "" },
  "wa-script": { selector: "", js: "", prehide: false, watch: false },
};

const LABELS: Record<string, string> = {
  selector: "Element (CSS selector)",
  text: "Text",
  edits: "Edits",
  src: "Image address",
  html: "HTML",
  name: "Attribute",
  value: "Value",
  add: "Classes to add",
  remove: "Classes to remove",
  style: "Style",
  position: "Where",
  target: "Next to (CSS selector)",
  css: "CSS",
  url: "Address",
  js: "JavaScript, which sees element, md and cleanup(fn)",
  prehide: "Hide the element until the script has run",
  watch: "Run again when the page redraws the element",
} satisfies Partial<Record<FieldName, string>>;

const newAction = (module: Module) => ({ module, ...FIELDS[module] }) as ActionFile;

/** The editor's words for a field, which an edit by hand makes untrue. */
const OUTDATED_BY: Record<string, string> = { selector: "label", target: "targetLabel", edits: "now" };

/** What the fields below do not show. */
const summaryOf = (action: WrittenAction) =>
  action.label
    ? actionInWords(action)
    : Array.isArray(action.widths) && `On ${action.widths.join(" and ")} only`;

function ActionField({
  name,
  action,
  onChange,
}: {
  name: string;
  action: WrittenAction;
  onChange(value: unknown): void;
}) {
  const canEdit = useCanEdit();
  const props = { label: LABELS[name] as string, onChange };
  const value = action[name];
  if (name === "js" && action.file)
    return (
      <p class="wide muted">
        Its code is in the file <code>{String(action.file)}</code>.
      </p>
    );
  if (name === "js")
    return (
      <div class="wide">
        <CodeField {...props} value={value as string} readOnly={!canEdit} />
      </div>
    );
  if (name === "edits")
    return (
      <details class="wide" open={!action.label}>
        <summary>Advanced</summary>
        <JsonField {...props} value={value} />
      </details>
    );
  if (name === "style") return <JsonField {...props} value={value} />;
  if (name === "position")
    return (
      <SelectField
        {...props}
        value={(value as string) ?? "after"}
        options={["before", "after", ["prepend", "inside, first"], ["append", "inside, last"]]}
      />
    );
  if (name === "prehide" || name === "watch") return <Checkbox {...props} value={value as boolean} />;
  const isLong = name === "html" || name === "css";
  return (
    <div class={isLong ? "wide" : ""}>
      <TextField
        {...props}
        code={name !== "text"}
        rows={isLong ? 3 : undefined}
        placeholder={value === null ? "(removed)" : undefined}
        value={[value ?? ""].flat().join(" ")}
      />
    </div>
  );
}

/** What one variation does in one change set. */
export function Actions({
  actions,
  onChange,
  empty,
}: {
  actions: ActionFile[];
  empty: string;
  onChange(actions: ActionFile[]): void;
}) {
  const offered = Object.entries(ACTION_NAMES).filter(
    ([module]) => module !== "wa-script" || !actions.some((action) => action.module === module),
  );
  return (
    <div class="stack tight">
      {!actions.length && <p class="muted">{empty}</p>}
      {actions.map((action, index) => (
        <div class="action" key={`${index} ${action.module}`}>
          <div class="row spread">
            <p class="grow">
              <strong>{ACTION_NAMES[action.module]}</strong>{" "}
              <span class="muted">{summaryOf(action as WrittenAction)}</span>
            </p>
            <button
              type="button"
              class="quiet"
              aria-label={`Remove: ${ACTION_NAMES[action.module]}`}
              onClick={() => onChange(actions.toSpliced(index, 1))}
            >
              Remove
            </button>
          </div>
          <div class="grid">
            {Object.keys(FIELDS[action.module] ?? {}).map((name) => (
              <ActionField
                key={name}
                name={name}
                action={action as WrittenAction}
                onChange={(value) =>
                  onChange(
                    actions.with(index, { ...action, [OUTDATED_BY[name] ?? name]: undefined, [name]: value }),
                  )
                }
              />
            ))}
          </div>
        </div>
      ))}
      <div class="row">
        <SelectField
          bare
          label="Add a change by hand"
          value=""
          options={[["", "Add a change by hand…"], ...offered]}
          onChange={(module) => module && onChange([...actions, newAction(module as Module)])}
        />
      </div>
    </div>
  );
}
