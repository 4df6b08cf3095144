import { getFlag, patchFlag } from "../api/definitions.ts";
import { reloadProject } from "../api/project.ts";
import { DialogButton } from "../ui/dialog.tsx";
import { useProject } from "../workspace-context.ts";
import type { FlagSummary } from "./model.ts";

export function FlagSwitch({
  flag: { key, enabled },
  disabled,
  onDone,
}: {
  flag: FlagSummary;
  disabled?: boolean;
  onDone?(): Promise<unknown>;
}) {
  const { env = "" } = useProject();
  const verb = enabled ? "Disable" : "Enable";
  async function toggle(comment: string) {
    const { data, etag } = await getFlag(key);
    // A setting for this environment overrides "enabled", so that is the one to change.
    const patch =
      data.environments && env in data.environments
        ? { environments: { ...data.environments, [env]: !enabled } }
        : { enabled: !enabled };
    await patchFlag(key, patch, { etag, comment: comment || `${verb}d` });
    await Promise.all([reloadProject(), onDone?.()]);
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
