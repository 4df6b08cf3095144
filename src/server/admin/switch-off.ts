import { isDeepStrictEqual } from "node:util";
import { isEnabled } from "../../project/flags.ts";
import { isPublic } from "../../project/project.ts";
import { agentSchema } from "../../project/schema/agent.ts";
import { flagSchema } from "../../project/schema/flag.ts";
import type { Step } from "./commit.ts";

const SWITCHES = ["status", "pausedAt", "tags", "enabled", "environments"];

const withoutSwitches = (value: unknown) =>
  Object.fromEntries(Object.entries(value ?? {}).filter(([key]) => !SWITCHES.includes(key)));

/** Whether a change only takes a test or a flag away from visitors. Such a change goes ahead on a bad day too. */
export function isSwitchOff({ before, after }: Step, env?: string): boolean {
  if (!before.kind || !isDeepStrictEqual(withoutSwitches(before.value), withoutSwitches(after.value)))
    return false;
  if (before.kind === "flag") {
    const flag = flagSchema.safeParse(after.value).data;
    return !!flag && !isEnabled(flag, env);
  }
  const agent = agentSchema.safeParse(after.value).data;
  return !!agent && (!isPublic(agent) || (agent.status === "paused" && !agent.pausedAt));
}
