import { isWebAddress } from "../../core/web-address.ts";
import { isPublic } from "../agent/stage.tsx";
import { Card } from "../ui/card.tsx";
import { Copyable } from "../ui/copyable.tsx";
import { Notice } from "../ui/notice.tsx";
import { useProject } from "../workspace-context.ts";

const isLocal = ({ hostname }: URL | Location) => /^(localhost|127\.|\[::1\])/.test(hostname);

export function TagCard() {
  const { hasReported, endpoint, agents } = useProject();
  const live = agents
    .filter((agent) => agent.isExpress && isPublic(agent))
    .map(({ code, name }) => name || code);
  const target = isWebAddress(endpoint) ? new URL(endpoint) : undefined;
  const isElsewhere =
    target &&
    target.origin !== location.origin &&
    !(isLocal(target) && isLocal(location) && target.port === location.port);
  return (
    <Card
      title="Put the tag on your site"
      hint="Paste it first in the <head> of every page. You do this once."
    >
      <Copyable label="tag" text={`<script src="${new URL("waxwing.js", location.href)}"></script>`} />
      {hasReported ? (
        <Notice kind="good" title="Your site is reporting" />
      ) : (
        <Notice kind="info" title="Waiting for the first report from your site…">
          <p>This turns green when someone sees a test. Opening a preview of one is enough.</p>
        </Notice>
      )}
      {!hasReported && live.length > 0 && (
        <Notice kind="warning">
          Already live, so visitors see it as soon as the tag is there: {live.join(", ")}.
        </Notice>
      )}
      {!hasReported && isElsewhere && (
        <Notice kind="warning">
          The tag reports to {endpoint}. If that is not this server, change "endpoint" in waxwing.json.
        </Notice>
      )}
    </Card>
  );
}
