import { agent, onPath } from "../test/projects.ts";
import { expect, quiet, test } from "./support/fixtures.ts";

const PROJECT = {
  goals: [
    { code: "g-click", on: { click: "a" } },
    { code: "g-old", on: { url: onPath("/old") } },
  ],
  agents: [
    agent({ module: "wa-set-attr", selector: "a", name: "href", value: "/new" }, { conds: onPath("/") }),
  ],
};

const UNLESS_MODIFIED = "if (event.metaKey || event.ctrlKey || link.target) return; event.preventDefault();";
const routed = (handler, attributes = "") =>
  `<a href="/old" ${attributes}><b>Go</b></a><script>const link = document.querySelector("a"); window.loads = ++sessionStorage.loads || (sessionStorage.loads = 1); ${handler}</script>`;
const ON_LINK = `link.onclick = (event) => { sessionStorage.handled = event.defaultPrevented; ${UNLESS_MODIFIED} history.pushState(null, "", "/old") }`;

for (const [name, handler] of Object.entries({
  "listens on the link": ON_LINK,
  "keeps its props on the link, as React does": `link.__reactProps$x = {}; document.onclick = (event) => { sessionStorage.handled = event.defaultPrevented; ${UNLESS_MODIFIED} history.pushState(null, "", "/old") }`,
  "cancels the click before it looks at the keys": `link.onclick = (event) => { sessionStorage.handled = event.defaultPrevented; event.preventDefault(); if (!event.metaKey) history.pushState(null, "", "/old") }`,
  "ignores the keys": `link.onclick = (event) => { sessionStorage.handled = event.defaultPrevented; event.preventDefault(); setTimeout(() => history.pushState(null, "", "/old"), 50) }`,
})) {
  test(`a changed link leads to its new address under a router that ${name}`, async ({ page, site }) => {
    await site.publish(PROJECT, routed(handler));
    await page.goto(site.url);
    await page.click("b");
    await expect(page).toHaveURL(`${site.url}/new`);
    await page.waitForFunction(() => window.loads === 2);
    expect(await page.evaluate(() => sessionStorage.handled)).toBe("false");
    await expect.poll(() => site.goals).toHaveLength(1);
    await quiet();
    expect(site.goals.map(({ g }) => g)).toEqual(["g-click"]);
    await page.goBack();
    await expect(page).toHaveURL(`${site.url}/`);
  });
}

test("a router that reads the link keeps its navigation without a page load", async ({ page, site }) => {
  await site.publish(
    PROJECT,
    routed(`document.onclick = (event) => { ${UNLESS_MODIFIED} history.pushState(null, "", link.href) }`),
  );
  await page.goto(site.url);
  await page.click("b");
  await expect(page).toHaveURL(`${site.url}/new`);
  expect(site.requested).not.toContain("/new");
});

test("the site's own handler can still cancel the click", async ({ page, site }) => {
  await site.publish(PROJECT, routed("link.onclick = () => false"));
  await page.goto(site.url);
  await page.click("b");
  await expect.poll(() => site.goals).toHaveLength(1);
  await expect(page).toHaveURL(`${site.url}/`);
});

for (const [name, attributes, modifiers] of [
  ["a modified click", "", ["ControlOrMeta"]],
  ["a target", 'target="_blank"', []],
]) {
  test(`${name} opens the new address in another tab`, async ({ page, site, context }) => {
    await site.publish(PROJECT, routed(ON_LINK, attributes));
    await page.goto(site.url);
    const [opened] = await Promise.all([context.waitForEvent("page"), page.click("b", { modifiers })]);
    await expect(opened).toHaveURL(`${site.url}/new`);
    await expect(page).toHaveURL(`${site.url}/`);
  });
}

test("a download gets the new file", async ({ page, site }) => {
  await site.publish(PROJECT, routed(ON_LINK, "download"));
  await page.goto(site.url);
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("b")]);
  expect(download.url()).toBe(`${site.url}/new`);
});

test("once the change has ended, the router has its link back", async ({ page, site }) => {
  await site.publish(PROJECT, routed(ON_LINK));
  await page.goto(site.url);
  await page.evaluate(() => history.pushState(null, "", "/other"));
  await page.click("b");
  await expect(page).toHaveURL(`${site.url}/old`);
  expect(site.requested).not.toContain("/old");
});
