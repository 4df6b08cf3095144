import { agent, onPath, setText } from "../../test/projects.ts";
import { distantEndpoint } from "../support/leaving.ts";
import { expect, html, test } from "./fixtures.ts";

test("a goal on a link to a page without the tag arrives", async ({ visitor, site }) => {
  const { endpoint, release } = distantEndpoint(site);
  const goals = [{ code: "g", on: { click: "a" } }];
  await site.publish({ endpoint, goals, agents: [agent(setText("h1", "Variation"))] });
  site.routes["/"] = html(`<h1>Original</h1><a href="http://localhost:${site.port}/bare">Leave</a>`);
  site.routes["/bare"] = html("<h1>Elsewhere</h1>", "");
  await visitor.visit(site.url);
  await visitor.follow("a");
  release();
  await expect.poll(() => [site.selections, site.goals.length]).toEqual([["a-test:B"], 1]);
});

test("a redirect to a page without the tag is counted", async ({ visitor, site }) => {
  const { endpoint, release } = distantEndpoint(site);
  const redirect = agent({ module: "wa-redirect", url: "/bare" }, { conds: onPath("/") });
  await site.publish({ endpoint, agents: [redirect] });
  site.routes["/"] = html("<h1>Original</h1>");
  site.routes["/bare"] = html("<h1>Elsewhere</h1>", "");
  await visitor.startVisit(site.url);
  await visitor.expectText("h1").toBe("Elsewhere");
  release();
  await expect.poll(() => site.selections).toEqual(["a-test:B"]);
});
