import { agent } from "../../test/projects.ts";
import { html, test } from "./fixtures.ts";

test("a changed link is followed in the same tab, past a router that knows only the old address", async ({
  visitor,
  site,
}) => {
  await site.publish({
    agents: [agent({ module: "wa-set-attr", selector: "a", name: "href", value: "/new" })],
  });
  site.routes["/"] = html(
    '<a href="/old" onclick="if (!event.metaKey) { event.preventDefault(); this.textContent = \'Routed\' }">Go</a>',
  );
  site.routes["/new"] = html("<h1>New</h1>");
  await visitor.visit(site.url);
  await visitor.follow("a");
  await visitor.expectText("h1").toBe("New");
});
