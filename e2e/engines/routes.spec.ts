import { agent, onPath, script, setText } from "../../test/projects.ts";
import { expect, html, test } from "./fixtures.ts";

const ACTIONS = [
  setText("h1", "Variation"),
  script("(window.log ||= []).push('run'); cleanup(() => log.push('cleanup'))"),
];

test("routing in, out and back applies, reverts and applies again", async ({ visitor, site }) => {
  const conds = [["or", ["${v.loc.path}", "is", "/in"], ["${v.loc.hash}", "is", "#/in"]]];
  await site.publish({ agents: [agent(ACTIONS, { conds })] });
  site.routes["*"] = html('<h1>Original</h1><a href="#/in">In</a>');
  await visitor.visit(site.url);
  const go = (method, url) => visitor.evaluate(`history.${method}(null, "", "${url}")`);
  for (const [step, text] of [
    [() => go("pushState", "/in"), "Variation"],
    [() => go("replaceState", "/in?utm=1#anchor"), "Variation"],
    [() => go("pushState", "/out"), "Original"],
    [() => visitor.back(), "Variation"],
    [() => go("replaceState", "/out"), "Original"],
    [() => visitor.click("a"), "Variation"],
    [() => visitor.back(), "Original"],
  ]) {
    await step();
    await visitor.expectText("h1").toBe(text);
  }
  await visitor.expect("window.log").toEqual(["run", "cleanup", "run", "cleanup", "run", "cleanup"]);
  await expect.poll(() => site.selections).toEqual(["a-test:B"]);
});

test("a page restored from the back/forward cache keeps working", async ({ visitor, site }) => {
  await site.publish({ goals: [{ code: "g" }], agents: [agent(ACTIONS, { conds: onPath("/") })] });
  site.routes["/"] = html('<h1>Original</h1><a href="/out">Out</a>');
  site.routes["/out"] = html("<h1>Elsewhere</h1>");
  await visitor.visit(site.url);
  await expect.poll(() => site.selections).toEqual(["a-test:B"]);
  await visitor.follow("a");
  await visitor.back();
  await visitor.expect("window.probe.restored").toBe(true);
  await visitor.expectText("h1").toBe("Variation");
  await visitor.evaluate("window.waxwing.push({ g: 'g' })");
  await expect.poll(() => site.goals).toHaveLength(1);
  await visitor.evaluate("history.pushState(null, '', '/next')");
  await visitor.expectText("h1").toBe("Original");
  await visitor.expect("window.log").toEqual(["run", "cleanup"]);
});
