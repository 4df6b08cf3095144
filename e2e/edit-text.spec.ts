import { agent, onPath } from "../test/projects.ts";
import { chunked, expect, probe, STEADY, test } from "./support/fixtures.ts";
import { page as html } from "./support/site.ts";

const editText = (selector, ...edits) => ({ module: "wa-edit-text", selector, edits });

test("edits stack, follow the page, spare its copies, and are undone", async ({ page, site }) => {
  const body = '<h1>Original <a href="/x">link</a><br>of 3</h1><p>Hi</p><h2>Other words</h2>';
  const actions = [
    editText("h1", { find: "Original", html: "<b>New</b>" }, { find: "\n", text: " " }),
    editText("h1", { at: "end", text: "!" }),
    editText("p", { at: "end", text: "!" }),
    editText("p", { find: "Hi", text: "Hi there" }),
    editText("h2", { find: "Other", text: "Half" }, { find: "absent", text: "done" }),
    editText("h3", { find: "terms", text: "" }),
    editText("i", { at: "end", text: "!" }),
  ];
  await site.publish(
    { agents: [agent(actions, { conds: onPath("/") })] },
    `${body}<i>Slide</i><h3>See <a href="/t">terms</a></h3>`,
  );
  const seen = await probe(page);
  await page.goto(site.url);
  const shown = () => page.locator("h1, p, h2").allInnerTexts();
  expect(await shown()).toEqual(["New link of 3!", "Hi there!", "Other words"]);
  await expect(page.locator("h1 > a")).toHaveAttribute("href", "/x");
  await expect(page.locator("h3 a")).toHaveCSS("display", "none");
  expect(await seen()).toEqual(STEADY);

  await page.evaluate(() => {
    document.querySelector("h1").lastChild.data = "of 4";
    document.body.append(document.querySelector("i").cloneNode(true));
  });
  expect((await shown())[0]).toBe("New link of 4!");
  await expect(page.locator("i")).toHaveText(["Slide!", "Slide!"]);
  await page.evaluate(() => history.pushState(null, "", "/other"));
  await expect.poll(() => page.evaluate(() => document.body.innerHTML)).toContain(body.replace("3", "4"));
});

test("text that arrives in pieces is edited once", async ({ page, site }) => {
  await site.publish({
    agents: [agent(editText("h1", { find: "Original", text: "New" }, { at: "end", text: "!" }))],
  });
  site.routes["/"] = chunked(150, ...html("<h1>Original words| and| more</h1>").split("|"));
  const seen = await probe(page);
  await page.goto(site.url);
  await expect(page.locator("h1")).toHaveText("New words and more!");
  expect(await seen()).toEqual(STEADY);
});

test("a new image wins over a <picture>'s sources, at its own widths only", async ({ page, site }) => {
  const drawing = (width) =>
    `data:image/svg+xml,${encodeURIComponent(`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="10"/>`)}`;
  const action = {
    module: "wa-set-image",
    selector: "img",
    src: drawing(30),
    size: [20, 10],
    widths: ["phone", "desktop"],
  };
  await site.publish(
    { agents: [agent(action)] },
    `<picture><source srcset="${drawing(20)}"><img src="${drawing(10)}"></picture>`,
  );
  await page.goto(site.url);
  for (const [width, natural] of [
    [1024, 30],
    [1023, 20],
    [768, 20],
    [767, 30],
  ]) {
    await page.setViewportSize({ width, height: 500 });
    await expect(page.locator("img")).toHaveJSProperty("naturalWidth", natural);
    await expect(page.locator("img")).toHaveJSProperty("offsetWidth", 20);
  }
});
