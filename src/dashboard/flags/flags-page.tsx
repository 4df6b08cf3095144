import { hrefOf } from "../routing/routes.ts";
import { Empty } from "../ui/empty.tsx";
import { Page } from "../ui/page.tsx";
import { useProject } from "../workspace-context.ts";
import { FlagBadges } from "./flag-badges.tsx";
import { FlagSwitch } from "./flag-switch.tsx";
import { NewFlag } from "./new-flag.tsx";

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
              <a class="row-title" href={hrefOf("flag", { key: flag.key })}>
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
