import type { FlagSummary } from "./model.ts";

export const FlagBadges = ({ flag }: { flag: FlagSummary }) => (
  <>
    <span class={`badge ${flag.enabled ? "good" : ""}`}>{flag.enabled ? "Enabled" : "Disabled"}</span>
    {[flag.type, ...(flag.serverOnly ? ["server only"] : []), ...flag.tags].map((word) => (
      <span key={word} class="badge">
        {word}
      </span>
    ))}
  </>
);
