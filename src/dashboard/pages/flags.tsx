import { useState } from "preact/hooks";
import type { Overview } from "../../server/admin/overview.ts";
import { request } from "../api.ts";
import { useProject } from "../hooks.ts";
import { go } from "../router.ts";
import { DialogButton } from "../ui/dialog.tsx";
import { Checkbox, SelectField, TextField } from "../ui/fields.tsx";
import { Empty, Page } from "../ui/parts.tsx";

export const flagPath = (key: string) => `flags/flag/${key}`;

/** What a new flag of each type starts as. A boolean one is true for everyone once it is enabled. */
const STARTS: Record<string, object> = {
  boolean: { defaultValue: false, rules: [{ force: true }] },
  string: { defaultValue: "", rules: [] },
  number: { defaultValue: 0, rules: [] },
  json: { defaultValue: {}, rules: [] },
};

type Summary = Overview["flags"][number];

export const FlagBadges = ({ flag }: { flag: Summary }) => (
  <>
    <span class={`badge ${flag.enabled ? "good" : ""}`}>{flag.enabled ? "Enabled" : "Disabled"}</span>
    {[flag.type, ...(flag.serverOnly ? ["server only"] : []), ...flag.tags].map((word) => (
      <span key={word} class="badge">
        {word}
      </span>
    ))}
  </>
);

export function FlagSwitch({
  flag: { key, enabled },
  disabled,
  onDone,
}: {
  flag: Summary;
  disabled?: boolean;
  onDone?(): Promise<unknown>;
}) {
  const { env = "", reload } = useProject();
  const verb = enabled ? "Disable" : "Enable";
  async function toggle(comment: string) {
    const { data, etag } = await request<{ environments?: object }>("GET", flagPath(key));
    const body =
      data.environments && env in data.environments
        ? { environments: { ...data.environments, [env]: !enabled } }
        : { enabled: !enabled };
    await request("PATCH", flagPath(key), { body, etag, comment: comment || `${verb}d` });
    await Promise.all([reload(), onDone?.()]);
  }
  return (
    <DialogButton
      label={verb}
      disabled={disabled}
      title={`${verb} ${key}?`}
      verb={`${verb} the flag`}
      onSubmit={toggle}
    >
      <p>
        {enabled ? "Everyone gets its default value" : "Its rules apply"}: in pages from their next load, and
        on servers from their next refresh.
      </p>
    </DialogButton>
  );
}

function NewFlag() {
  const { reload } = useProject();
  const [fields, setFields] = useState({
    key: "",
    description: "",
    type: "boolean",
    tags: "",
    serverOnly: false,
  });
  const field = <Name extends keyof typeof fields>(name: Name) => ({
    value: fields[name],
    onChange: (value: unknown) => setFields({ ...fields, [name]: value }),
  });
  async function create(comment: string) {
    const { key, description, type, tags, serverOnly } = fields;
    const body = {
      key,
      description,
      tags: tags.split(/[\s,]+/).filter(Boolean),
      enabled: false,
      ...(serverOnly && { serverOnly }),
      ...STARTS[type],
    };
    await request("PUT", flagPath(key), { body, etag: null, comment: comment || "Created" });
    await reload();
    go(`/flags/${key}`);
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

export function FlagsPage() {
  const { flags, env } = useProject();
  return (
    <Page title="Flags" lead={`Environment: ${env}`} actions={<NewFlag />}>
      {!flags.length && (
        <Empty title="No flags yet">
          A flag lets your code ask which value a visitor should get, and lets you change the answer without a
          deploy.
        </Empty>
      )}
      <ul class="list">
        {flags.map((flag) => (
          <li key={flag.key} class="flag-row">
            <div>
              <a class="row-title" href={`#/flags/${flag.key}`}>
                {flag.key}
              </a>
              <div class="row">
                <FlagBadges flag={flag} />
              </div>
            </div>
            <p class="muted">{flag.description}</p>
            <FlagSwitch flag={flag} />
          </li>
        ))}
      </ul>
    </Page>
  );
}
