import { useState } from "preact/hooks";
import { putFlag } from "../api/definitions.ts";
import { reloadProject } from "../api/project.ts";
import { navigate } from "../routing/address.ts";
import { hrefOf } from "../routing/routes.ts";
import { DialogButton } from "../ui/dialog.tsx";
import { Checkbox, SelectField, TextField } from "../ui/fields.tsx";
import type { FlagFile, FlagSummary } from "./model.ts";

/** What a new flag of each type starts as. A boolean one is true for everyone once it is enabled. */
const STARTS: Record<FlagSummary["type"], Pick<FlagFile, "defaultValue" | "rules">> = {
  boolean: { defaultValue: false, rules: [{ force: true }] },
  string: { defaultValue: "", rules: [] },
  number: { defaultValue: 0, rules: [] },
  json: { defaultValue: {}, rules: [] },
};

export function NewFlag() {
  const [fields, setFields] = useState({
    key: "",
    description: "",
    type: "boolean" as FlagSummary["type"],
    tags: "",
    serverOnly: false,
  });
  const field = <Name extends keyof typeof fields>(name: Name) => ({
    value: fields[name],
    onChange: (value: unknown) => setFields({ ...fields, [name]: value }),
  });
  async function create(comment: string) {
    const { key, description, type, tags, serverOnly } = fields;
    const flag: FlagFile = {
      key,
      description,
      tags: tags.split(/[\s,]+/).filter(Boolean),
      enabled: false,
      ...(serverOnly && { serverOnly }),
      ...STARTS[type],
    };
    await putFlag(flag, { isNew: true, comment: comment || "Created" });
    await reloadProject();
    navigate(hrefOf("flag", { key }));
  }
  return (
    <DialogButton label="New flag" kind="primary" title="New flag" verb="Create" onSubmit={create}>
      <TextField
        label="Key"
        code
        required
        pattern="[a-z0-9]+(-[a-z0-9]+)*"
        placeholder="dark-mode"
        hint="Lower-case words and dashes. The flag starts disabled."
        {...field("key")}
      />
      <SelectField label="Type" options={Object.keys(STARTS)} {...field("type")} />
      <TextField label="Description" {...field("description")} />
      <TextField label="Tags" {...field("tags")} />
      <Checkbox label="Server only: keep it out of the public script" {...field("serverOnly")} />
    </DialogButton>
  );
}
