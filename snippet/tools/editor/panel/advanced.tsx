import { Code } from "lucide";
import { actionOf, add, setStyle } from "../changes/change.ts";
import { type Selection, select, setSelector } from "../session/selection.ts";
import { page, say } from "../session/state.ts";
import { Field, Section } from "../ui/fields.tsx";
import { SelectorField } from "./selector-field.tsx";

/** A semicolon inside parentheses, as in a data URL, does not end a declaration. */
const DECLARATION_END = /;(?![^(]*\))|\n/;

function setCss(written: string, before: Record<string, string>) {
  const style = Object.fromEntries(Object.keys(before).map((name) => [name, ""]));
  for (const declaration of written.split(DECLARATION_END).filter((part) => part.trim())) {
    const [, name = "", value = ""] = /^\s*([\w-]+)\s*:\s*(.*?)(\s*!important)?\s*$/.exec(declaration) ?? [];
    if (!CSS.supports(name, value))
      return say("error", `Browsers do not understand "${declaration.trim()}".`);
    style[name] = value;
  }
  setStyle(style);
}

export function Advanced({ selected: { element, selector } }: { selected: Selection; version: number }) {
  const classes = [...element.classList];
  const style = (actionOf("wa-set-style")?.style ?? {}) as Record<string, string>;
  function setClasses(written: string) {
    const after = written.split(/\s+/).filter(Boolean);
    add({
      module: "wa-set-class",
      add: after.filter((name) => !classes.includes(name)),
      remove: classes.filter((name) => !after.includes(name)),
    });
  }
  function choose(written: string) {
    const found = page.peek().matchesOf(written);
    if (found.includes(element)) setSelector(written);
    else if (found[0]) select(found[0], { selector: written });
    else say("warning", "That selector finds nothing here, so the last one stays.");
  }
  return (
    <Section title="Advanced" icon={Code}>
      <SelectorField value={selector} onChange={choose} />
      <Field code label="Classes" value={classes.join(" ")} onChange={setClasses} />
      <Field
        code
        label="CSS"
        rows={3}
        placeholder="opacity: 0.9;"
        value={Object.entries(style)
          .map(([name, value]) => `${name}: ${value};`)
          .join("\n")}
        onChange={(written) => setCss(written, style)}
      />
    </Section>
  );
}
