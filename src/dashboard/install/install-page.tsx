import { Card } from "../ui/card.tsx";
import { Copyable } from "../ui/copyable.tsx";
import { Page } from "../ui/page.tsx";
import { useProject } from "../workspace-context.ts";
import { ShopifyCard } from "./shopify-card.tsx";
import { TagCard } from "./tag-card.tsx";

export function InstallPage() {
  const { prehide } = useProject();
  return (
    <Page title="Install">
      <TagCard />
      <Card
        title="With a tag manager"
        hint="The tag then loads late, and the original can flash. This inline script, placed in the page itself, prevents that. Copy it again when a test changes other elements."
      >
        {prehide ? (
          <details>
            <summary>Show the script</summary>
            <Copyable label="script" text={`<script>${prehide}</script>`} />
          </details>
        ) : (
          <p class="muted">No live test needs it now.</p>
        )}
      </Card>
      <ShopifyCard />
    </Page>
  );
}
