import { useState } from "preact/hooks";
import { isWebAddress } from "../../core/web-address.ts";
import { hrefOf } from "../routing/routes.ts";
import { Card } from "../ui/card.tsx";
import { Copyable } from "../ui/copyable.tsx";
import { SelectField } from "../ui/fields.tsx";
import { Notice } from "../ui/notice.tsx";
import { useProject } from "../workspace-context.ts";
import { shopifyPixel } from "./shopify-pixel.ts";

export function ShopifyCard() {
  const { goals, endpoint } = useProject();
  const [chosen, setChosen] = useState<string>();
  const goal = goals.find(({ code }) => code === chosen) ?? goals.find(({ value }) => value) ?? goals[0];
  // A path would lead to Shopify's own server.
  const target = isWebAddress(endpoint) ? endpoint : new URL("events", location.href).href;
  return (
    <Card
      title="Shopify's checkout"
      hint="The tag cannot run there, so this pixel reports the order. In Shopify, open Settings, then Customer events, add a custom pixel, paste the code, and connect it. New tests need no new pixel."
    >
      {goal ? (
        <>
          <div class="row">
            <SelectField
              label="The goal that an order reaches"
              value={goal.code}
              options={goals.map(({ code, name }) => [code, name ?? code])}
              onChange={setChosen}
            />
          </div>
          {!goal.value && (
            <Notice kind="info">This goal has no value, so orders are counted without their totals.</Notice>
          )}
          <details>
            <summary>Show the pixel</summary>
            <Copyable multiline label="pixel" text={shopifyPixel(target, goal.code)} />
          </details>
        </>
      ) : (
        <p class="muted">
          First add a goal for orders under <a href={hrefOf("goals")}>Goals</a>.
        </p>
      )}
    </Card>
  );
}
