import { agent, onPath } from "../../test/projects.ts";
import { watchSlowRedirect } from "../support/leaving.ts";
import { expect, html, test } from "./fixtures.ts";

const redirect = (url) => ({
  prehideMs: 30_000,
  agents: [agent({ module: "wa-redirect", url }, { conds: onPath("/old") })],
});

test.beforeEach(({ site }) => {
  site.routes["/"] = html('<h1>Start</h1><a href="/old?utm=a%20b&v=1#part">Go</a>');
  site.routes["/old"] = html("<h1>Original</h1>");
  site.routes["/new"] = html("<h1>New</h1>");
});

test("a redirect keeps query and fragment, counts once and leaves Back free", async ({ visitor, site }) => {
  await site.publish(redirect("/new?v=2"));
  await visitor.visit(site.url);
  for (let round = 0; round < 2; round++) {
    await visitor.click("a");
    await visitor.expectText("h1").toBe("New");
    await visitor.expect("location.href").toBe(`${site.url}/new?v=2&utm=a%20b#part`);
    await visitor.back();
    await visitor.expectText("h1").toBe("Start");
  }
  await expect.poll(() => [site.selections, site.errors]).toEqual([["a-test:B"], []]);
});

test("the original is not shown while a slow destination loads", async ({ visitor, site, engine }) => {
  test.skip(engine === "WebKit", "WebKit draws no frame between the start of a navigation and its answer.");
  await site.publish(redirect("/new"));
  const framesOfOriginal = watchSlowRedirect(site, html);
  await visitor.startVisit(`${site.url}/old`);
  expect(await framesOfOriginal).toBe(0);
  await visitor.expectText("h1").toBe("New");
});

test("there is no loop when the server sends the visitor back", async ({ visitor, site }) => {
  await site.publish(redirect("/new"));
  site.routes["/new"] = (response) => response.writeHead(302, { location: "/old" }).end();
  await visitor.startVisit(`${site.url}/old`);
  await expect.poll(() => site.errors).toEqual(["Redirect to /new came back"]);
  await visitor.expect("getComputedStyle(document.documentElement).opacity").toBe("1");
  expect(site.requested.filter((path) => path === "/new")).toHaveLength(1);
});

for (const host of [undefined, "localhost"]) {
  test(`consent on a destination at ${host ?? "this origin"} counts the visitor`, async ({
    visitor,
    site,
  }) => {
    const destination = `${host ? `http://${host}:${site.port}` : site.url}/new`;
    await site.publish({ ...redirect(destination), consent: "required", linkDomains: ["localhost"] });
    site.routes["/new"] = html(
      '<h1>New</h1><button onclick="waxwing.push({ consent: true })">Agree</button>',
    );
    await visitor.startVisit(`${site.url}/old`);
    await visitor.expectText("h1").toBe("New");
    await visitor.expect("location.href + window.name").toBe(destination);
    await visitor.click("button");
    await expect.poll(() => site.selections).toEqual(["a-test:B"]);
  });
}

test("a form carries the visitor to a linked domain, and counts once", async ({ visitor, site }) => {
  const goals = [
    { code: "g-send", on: { submit: "form" }, limit: 9 },
    { code: "g-buy", on: { url: onPath("/new") } },
  ];
  await site.publish({ linkDomains: ["localhost"], goals, agents: [agent([], { conds: onPath("/") })] });
  site.routes["/"] = html(`<form action="http://localhost:${site.port}/new"><button>Send</button></form>`);
  await visitor.visit(site.url);
  await visitor.click("button");
  await expect
    .poll(() => site.goals.map(({ g, sels }) => `${g} ${sels?.["a-test"]}`).sort())
    .toEqual(["g-buy B", "g-send B"]);
  expect(site.visitors).toHaveLength(1);
});
