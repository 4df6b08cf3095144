import { request } from "../api.ts";
import { useProject } from "../hooks.ts";
import { DialogButton } from "../ui/dialog.tsx";
import { type FlagSummary, flagPath } from "./model.ts";

export function FlagSwitch({
  flag: { key, enabled },
  disabled,
  onDone,
}: {
  flag: FlagSummary;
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
